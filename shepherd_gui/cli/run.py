"""Solve a project's scenarios."""

from argparse import ArgumentParser, Namespace
from typing import Any

from shepherd_gui.cli import common
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import main_page


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "all")
    common.add_json_argument(parser)
    parser.add_argument("--all", action="store_true", help="list every singular strategy in range")


def execute(options: Namespace) -> None:
    results: list[dict[str, Any]] = []
    for scenario in common.chosen_scenarios(options):
        if isinstance(scenario, EvolutionScenario):
            scenario = scenario.changed({("view",): {"all_strategies": options.all}})
        with common.terminal_task() as task:
            sheet = main_page(scenario.kind).study.answer(scenario, task, Memo())
        if not options.json:
            print("\n" * bool(results) + f"{scenario.name}\n{sheet.as_text()}")

        results.append({"name": scenario.name, "kind": scenario.kind, **sheet.json})
    if options.json:
        cautions = [{"scenario": each["name"], **c} for each in results for c in each["cautions"]]
        common.print_json({"scenarios": results, "cautions": cautions})
