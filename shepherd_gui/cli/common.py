"""What the commands share. They import the engine late, so that bad input is refused at once."""

import json
import math
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.files.project import load_project
from shepherd_gui.model.base import BaseScenario, Frozen
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import COUNT, typed_number
from shepherd_gui.model.problems import InputError, KeyPath
from shepherd_gui.studies.scripted import scripted_answer
from shepherd_gui.studies.sheet import Sheet

Settings = TypeVar("Settings", bound=Frozen)
_BAR, _LINE, _SECONDS_BEFORE_ESTIMATE = 20, 78, 2.0
STRATEGY_FLAG: dict[KeyPath, str] = {("model", "strategy"): "--strategy"}
YIELD_FLAG: dict[KeyPath, str] = {("basis", "yield"): "--yield"}


def add_project_arguments(parser: ArgumentParser, default: str) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a project file")
    parser.add_argument("--scenario", metavar="NAME", help=f"which scenario (default: {default})")


def add_json_argument(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print strict JSON instead of text")


def add_strategy_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--strategy", type=float, metavar="U", help="the present strategy (default: the scenario's)"
    )


def add_yield_argument(parser: ArgumentParser, default: str) -> None:
    parser.add_argument("--yield", choices=("landings", "catch"), help=f"default: {default}")


def add_basis_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--basis", action="store_true", help="answer on the scenario's basis, as the window does"
    )


def in_year(key: str) -> Callable[[str], dict[str, object]]:
    """For a flag such as YEAR=F. The scenario checks the values."""

    def read(text: str) -> dict[str, object]:
        year, _, value = text.partition("=")
        return {"year": typed_number(year, COUNT), key: typed_number(value)}

    return read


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


def _flag_of(path: KeyPath, flags: Mapping[KeyPath, str]) -> str | None:
    return next(filter(None, (flags.get(path[:end]) for end in range(len(path), 0, -1))), None)


@contextmanager
def blaming_flags(flags: Mapping[KeyPath, str]) -> Iterator[None]:
    """Report a bad value under the flag that set it, rather than under its key in the file."""
    try:
        yield
    except InputError as error:
        lines = (f"{_flag_of(p.path, flags) or p.place}: {p.cause}" for p in error.problems)
        raise InputError("\n".join(lines) or str(error)) from None


def print_answer(
    page_key: str, options: Namespace, flags: Mapping[KeyPath, str], basis: bool
) -> None:
    """`flags` name the place in the scenario of each flag's value."""
    values = {path: getattr(options, flag[2:].replace("-", "_")) for path, flag in flags.items()}
    changes = {path: value for path, value in values.items() if value is not None}
    scenario = evolution_scenario(options)
    # With the basis, a value that is named for `risk` goes there instead.
    moved: dict[KeyPath, str] = {
        ("basis", path[1]): flags[path] for path in changes if path[0] == "risk"
    }
    with naming(options.file), blaming_flags({**moved, **flags}), terminal_task() as task:
        sheet = scripted_answer(scenario, page_key, changes, basis, task)
    print_sheet(scenario, sheet, options)


def print_sheet(scenario: BaseScenario, sheet: Sheet, options: Namespace) -> None:
    if options.json:
        print_json({"name": scenario.name, **sheet.json})
    else:
        print(f"{scenario.name}\n{sheet.as_text()}")


def from_flags(settings: type[Settings], options: Namespace, **others: object) -> Settings:
    """Settings whose fields are named like the flags that were given."""
    values = {key: getattr(options, key, None) for key in settings.model_fields}
    with blaming_flags({(key,): "--" + key.replace("_", "-") for key in values}):
        return settings.parse({key: v for key, v in values.items() if v is not None} | others)


def progress_line(fraction: float, seconds: float, message: str) -> str:
    """It is as wide whatever it says, so that each covers the last."""
    left = ""
    if seconds > _SECONDS_BEFORE_ESTIMATE and fraction > 0:
        rest = seconds * (1 - fraction) / fraction
        left = f"{rest:.0f} s left" if rest < 100 else f"{rest / 60:.0f} min left"
    bar = "#" * round(_BAR * fraction)
    return f"[{bar:<{_BAR}}] {fraction:4.0%} {left:>12}  {message}"[:_LINE].ljust(_LINE)


@contextmanager
def terminal_task() -> Iterator[Task]:
    """A task that shows progress if there is a terminal to show it on."""
    started = time.monotonic()

    def show(fraction: float, message: str) -> None:
        line = progress_line(fraction, time.monotonic() - started, message)
        print(f"\r{line}", end="", file=sys.stderr, flush=True)

    watched = sys.stderr.isatty()
    task = Task(on_progress=show) if watched else Task()
    task.make_current()
    try:
        yield task
    finally:
        Task().make_current()
        task.cancel()
        if watched:
            print("\r" + " " * _LINE + "\r", end="", file=sys.stderr, flush=True)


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
