"""Reference points: F_MSY, F0.1, F_crash and others."""

from argparse import ArgumentParser, Namespace

from shepherd_gui.cli import common
from shepherd_gui.model.problems import KeyPath


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "the first")
    common.add_json_argument(parser)
    parser.add_argument(
        "--spr",
        type=float,
        action="append",
        metavar="PERCENT",
        help="also the F that leaves this much spawning stock per recruit; may be repeated",
    )
    common.add_yield_argument(parser, "catch, or with --basis the basis's")
    common.add_basis_argument(parser)
    common.add_strategy_argument(parser)


def execute(options: Namespace) -> None:
    flags: dict[KeyPath, str] = {("reference", "spr"): "--spr", **common.STRATEGY_FLAG}
    common.print_answer("reference", options, flags | common.YIELD_FLAG, options.basis)
