"""Let many strategies compete through time."""

from argparse import ArgumentParser, Namespace

from shepherd_gui.cli import common
from shepherd_gui.model.problems import KeyPath

_FLAGS: dict[KeyPath, str] = {
    ("compete", key): f"--{key}"
    for key in ("start", "from", "to", "points", "mutation", "years", "policy")
} | {("compete", "rivals"): "--rival"}


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "the first")
    common.add_json_argument(parser)
    parser.epilog = "What is left out comes from the settings saved with the scenario."
    parser.add_argument("--start", type=float, metavar="U", help="default: the present strategy")
    parser.add_argument("--from", type=float, metavar="A", help="the lowest strategy")
    parser.add_argument("--to", type=float, metavar="B", help="the highest")
    parser.add_argument("--points", type=int, metavar="M", help="strategies; default: 129")
    parser.add_argument("--mutation", type=float, metavar="X", help="a what-if; default: 0.02")
    parser.add_argument("--years", type=int, metavar="N", help="default: 20000")
    for flag, key, metavar, text in (
        ("--policy", "F", "YEAR=F", "from this year, counted from 0, this F"),
        ("--rival", "strategy", "YEAR=U", "in this year, bring in this strategy"),
    ):
        parser.add_argument(
            flag,
            type=common.in_year(key),
            action="append",
            metavar=metavar,
            help=f"{text}; may be repeated",
        )


def execute(options: Namespace) -> None:
    common.print_answer("compete", options, _FLAGS, basis=True)
