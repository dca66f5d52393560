"""Write a pairwise invasibility plot as CSV."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from pathlib import Path

from shepherd_gui.cli import common
from shepherd_gui.files.disk import naming, replacing
from shepherd_gui.model.problems import KeyPath
from shepherd_gui.studies.evolution.settings import with_pip
from shepherd_gui.studies.memo import Memo

_FLAGS: dict[KeyPath, str] = {
    ("view", "points"): "--points",
    ("view", "half_width"): "--half-width",
    ("view", "resident"): "--centre",
    ("view", "range"): "--centre and --half-width",
}


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "the first")
    parser.add_argument("--view", choices=("invasion", "competition"), default="invasion")
    parser.add_argument("--centre", "--center", type=float, metavar="W", help="default: the answer")
    parser.add_argument("--half-width", type=float, default=0.5, metavar="H", help="default: 0.5")
    parser.add_argument("--points", type=int, default=101, metavar="N", help="default: 101")
    parser.add_argument("--full-run", action="store_true", help="take every step of every contest")
    parser.add_argument("--out", type=Path, metavar="F.csv", help="default: standard output")


def execute(options: Namespace) -> None:
    scenario = common.evolution_scenario(options)
    with naming(options.file), common.blaming_flags(_FLAGS):
        scenario = with_pip(
            scenario,
            options.view,
            options.centre,
            options.half_width,
            options.points,
            options.full_run,
        )
    common.refuse_to_overwrite(options.out, options.file)
    destination = replacing(options.out) if options.out else nullcontext(sys.stdout.buffer)
    with destination as file, common.terminal_task() as task, naming(options.file):
        from shepherd_gui.files.pip_table import write_pip
        from shepherd_gui.studies.evolution.strategy import pip_grid

        write_pip(pip_grid(scenario, task, Memo()), scenario.model.K, file)
