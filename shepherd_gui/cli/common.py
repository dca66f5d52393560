"""What the commands share. They import the engine late, so that bad input is refused at once."""

import json
import math
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.files.project import load_project
from shepherd_gui.model.base import BaseScenario, Frozen
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.problems import InputError, KeyPath
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import page_with_key

Settings = TypeVar("Settings", bound=Frozen)
STRATEGY_FLAG: dict[KeyPath, str] = {("model", "strategy"): "--strategy"}


def add_project_arguments(parser: ArgumentParser, default: str) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a project file")
    parser.add_argument("--scenario", metavar="NAME", help=f"which scenario (default: {default})")


def add_json_argument(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print strict JSON instead of text")


def add_strategy_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--strategy", type=float, metavar="U", help="the present strategy (default: the scenario's)"
    )


def chosen_scenarios(options: Namespace) -> tuple[BaseScenario, ...]:
    project = load_project(options.file)
    with naming(options.file):
        return project.scenarios if options.scenario is None else (project.named(options.scenario),)


def evolution_scenario(options: Namespace) -> EvolutionScenario:
    scenario = chosen_scenarios(options)[0]
    if not isinstance(scenario, EvolutionScenario):
        raise InputError(
            f'{options.file}: "{scenario.name}" is a {scenario.kind} scenario, and '
            f"`{options.command}` needs an evolution scenario; pick one with --scenario"
        )
    return scenario


def refuse_to_overwrite(output: Path | None, *inputs: Path) -> None:
    if output and output.exists() and any(output.samefile(path) for path in inputs):
        raise InputError(f"--out: {output} is the input file; choose another name")


@contextmanager
def blaming_flags(flags: Mapping[KeyPath, str]) -> Iterator[None]:
    """Report a bad value under the flag that set it, rather than under its key in the file."""
    try:
        yield
    except InputError as error:
        lines = (
            f"{flags.get(p.path) or flags.get(p.path[:-1], p.place)}: {p.cause}"
            for p in error.problems
        )
        raise InputError("\n".join(lines) or str(error)) from None


def with_flags(options: Namespace, flags: Mapping[KeyPath, str]) -> EvolutionScenario:
    """The chosen scenario, with the value of each flag that was given put at its path."""
    values = {path: getattr(options, flag[2:].replace("-", "_")) for path, flag in flags.items()}
    scenario = evolution_scenario(options)
    with blaming_flags(flags):
        return scenario.changed({path: v for path, v in values.items() if v is not None})


def print_answer(scenario: BaseScenario, page_key: str, options: Namespace) -> None:
    page = page_with_key(page_key)
    with naming(options.file), terminal_task() as task:
        sheet = page.study.answer(scenario, task, Memo())
    if options.json:
        print_json({"name": scenario.name, **sheet.json})
    else:
        print(f"{scenario.name}\n{sheet.as_text()}")


def from_flags(settings: type[Settings], options: Namespace, **others: object) -> Settings:
    """Settings whose fields are named like the flags that were given."""
    values = {key: getattr(options, key, None) for key in settings.model_fields}
    with blaming_flags({(key,): "--" + key.replace("_", "-") for key in values}):
        return settings.parse({key: v for key, v in values.items() if v is not None} | others)


@contextmanager
def terminal_task() -> Iterator[Task]:
    """A task that shows progress if there is a terminal to show it on."""

    def show(fraction: float, message: str) -> None:
        print(f"\r{fraction:4.0%} {message[:72]:<72}", end="", file=sys.stderr, flush=True)

    watched = sys.stderr.isatty()
    task = Task(on_progress=show) if watched else Task()
    task.make_current()
    try:
        yield task
    finally:
        Task().make_current()
        task.cancel()
        if watched:
            print("\r" + " " * 78 + "\r", end="", file=sys.stderr, flush=True)


def doubts(result: Mapping[str, Any]) -> list[str]:
    warnings = [f"Warning: {text}" for text in result["warnings"]]
    return warnings + [f"Caution: {caution['text']}" for caution in result["cautions"]]


def print_json(data: object) -> None:
    print(json.dumps(_finite(data), indent=2, allow_nan=False))


def _finite(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
