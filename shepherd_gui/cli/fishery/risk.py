"""The long-run catch at each F, and the risk of falling below B_lim."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace

from shepherd_gui.cli import common
from shepherd_gui.model.problems import KeyPath

# Flag: its type, its value's name, and its help.
_FLAGS = {
    "b-lim": (float, "B", "the spawning stock to stay above"),
    "b-trigger": (float, "B", "below this stock, F falls in proportion"),
    "f-cv": (float, "X", "advice error (default: 0; ICES uses 0.212)"),
    "f-phi": (float, "X", "its correlation between years (default: 0; ICES uses 0.423)"),
    "from": (float, "A", "the lowest F (default: 0)"),
    "to": (float, "B", "the highest F (default: past the collapse)"),
    "points": (int, "N", "default: 41"),
    "runs": (int, "N", "default: 1000"),
    "years": (int, "N", "default: 200"),
    "seed": (int, "N", "default: that of the model's noise, or 0"),
}


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "the first")
    common.add_json_argument(parser)
    parser.epilog = "What is left out comes from the settings saved with the scenario."
    for flag, (kind, name, text) in _FLAGS.items():
        parser.add_argument(f"--{flag}", type=kind, metavar=name, help=text)
    parser.add_argument(
        "--bootstrap",
        action=BooleanOptionalAction,
        help="refit the curves to resampled data for each run",
    )
    common.add_yield_argument(parser, "catch, or with --basis the basis's")
    common.add_basis_argument(parser)
    common.add_strategy_argument(parser)


def execute(options: Namespace) -> None:
    flags: dict[KeyPath, str] = {
        ("risk", flag.replace("-", "_")): f"--{flag}" for flag in (*_FLAGS, "bootstrap")
    }
    flags |= common.STRATEGY_FLAG | common.YIELD_FLAG
    common.print_answer("risk", options, flags, options.basis)
