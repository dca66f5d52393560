"""Project the stock, its catch and its strategy under a fishing policy."""

from argparse import ArgumentParser, Namespace

from shepherd_gui.cli import common
from shepherd_gui.model.problems import KeyPath

_FLAGS: dict[KeyPath, str] = {
    ("forecast", "years"): "--years",
    ("forecast", "genetic_cv"): "--genetic-cv",
    ("forecast", "policy"): "--policy",
    ("forecast", "runs"): "--runs",
    ("risk", "b_lim"): "--b-lim",
}


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "the first")
    common.add_json_argument(parser)
    parser.epilog = "What is left out comes from the settings saved with the scenario."
    parser.add_argument("--years", type=int, metavar="N", help="default: 50")
    parser.add_argument("--genetic-cv", type=float, metavar="X", help="of u; default: 0.05")
    parser.add_argument(
        "--policy",
        type=common.in_year("F"),
        action="append",
        metavar="YEAR=F",
        help="from this year this F: a calendar year, or one counted from 0; may be repeated",
    )
    parser.add_argument("--runs", type=int, metavar="N", help="under noise; default: 1000")
    parser.add_argument("--b-lim", type=float, metavar="B", help="the spawning stock to stay above")
    common.add_yield_argument(parser, "catch, or with --basis the basis's")
    common.add_basis_argument(parser)
    common.add_strategy_argument(parser)


def execute(options: Namespace) -> None:
    flags = _FLAGS | common.STRATEGY_FLAG | common.YIELD_FLAG
    common.print_answer("forecast", options, flags, options.basis)
