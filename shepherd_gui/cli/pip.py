"""Write a pairwise invasibility plot as CSV."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from pathlib import Path

from shepherd_gui.cli import common
from shepherd_gui.files.disk import replacing
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.memo import Memo


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "the first")
    parser.add_argument("--view", choices=("invasion", "competition"), default="invasion")
    parser.add_argument("--centre", "--center", type=float, metavar="W", help="default: the answer")
    parser.add_argument("--half-width", type=float, default=0.5, metavar="H", help="default: 0.5")
    parser.add_argument("--points", type=int, default=101, metavar="N", help="default: 101")
    parser.add_argument("--out", type=Path, metavar="F.csv", help="default: standard output")


def _with_view(options: Namespace) -> EvolutionScenario:
    scenario = common.evolution_scenario(options)
    if not scenario.model.has_strategy:
        raise InputError(
            f"{options.file}: model.recruitment: {scenario.model.recruitment} has no strategy, "
            "so there is no PIP"
        )
    flags = {("view", "points"): "--points", ("view", "half_width"): "--half-width"}
    view = {"points": options.points, "half_width": options.half_width}
    with common.blaming_flags(flags):  # type: ignore[arg-type]
        scenario = scenario.changed({("view",): view})
    if options.centre is None:
        return scenario
    low, high = options.centre - options.half_width, options.centre + options.half_width
    if not MIN_STRATEGY <= low < high <= MAX_STRATEGY:
        raise InputError(
            f"--centre and --half-width: {low:g} to {high:g} leaves the valid strategies, "
            f"{MIN_STRATEGY:g} to {MAX_STRATEGY:g}"
        )
    return scenario.changed({("view", "range"): (low, high)})


def execute(options: Namespace) -> None:
    scenario = _with_view(options)
    common.refuse_to_overwrite(options.out, options.file)
    destination = replacing(options.out) if options.out else nullcontext(sys.stdout.buffer)
    with destination as file, common.terminal_task() as task:
        from shepherd_gui.engine.dynamics.stock import Stock
        from shepherd_gui.engine.evolution import pip
        from shepherd_gui.engine.evolution.invasion import sparse_growth
        from shepherd_gui.files.pip_table import write_pip
        from shepherd_gui.studies.evolution.strategy import centre, strategy_axis

        stock, anchor = Stock.of(scenario.model), centre(scenario, task, Memo())
        axis = strategy_axis(scenario, anchor)
        if options.view == "competition":
            write_pip(pip.competition_grid(stock, axis, task), scenario.model.K, file)
        elif sparse_growth(stock, task) <= 0:
            raise InputError(f"{options.file}: the stock goes extinct: there is nothing to invade")
        else:
            write_pip(pip.invasion_grid(stock, anchor, axis, task), 1.0, file)
