"""Sweep a parameter and locate its thresholds."""

from argparse import ArgumentParser, Namespace
from typing import Any

from shepherd_gui.cli import common
from shepherd_gui.files.disk import naming
from shepherd_gui.model.problems import KeyPath
from shepherd_gui.studies.evolution.settings import with_sweep
from shepherd_gui.studies.memo import Memo

_FLAGS = {
    "parameter": "--parameter",
    "low": "--from",
    "high": "--to",
    "points": "--points",
    "held_strategy": "--hold",
}


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "the first")
    common.add_json_argument(parser)
    parser.epilog = "What is left out comes from the sweep saved with the scenario."
    parser.add_argument(
        "--parameter", metavar="NAME", help="F, r, u, amplitude, period, s0, s1, b1, …"
    )
    parser.add_argument("--from", dest="low", type=float, metavar="A")
    parser.add_argument("--to", dest="high", type=float, metavar="B")
    parser.add_argument("--points", type=int, metavar="N")
    parser.add_argument(
        "--hold",
        dest="held_strategy",
        type=float,
        metavar="U",
        help="the strategy for the yield without evolution (default: the present one)",
    )
    common.add_basis_argument(parser)


def execute(options: Namespace) -> None:
    scenario = common.evolution_scenario(options)
    flags: dict[KeyPath, str] = {("sweep", key): flag for key, flag in _FLAGS.items()}
    with naming(options.file), common.blaming_flags(flags):
        scenario = with_sweep(scenario, {key: getattr(options, key) for key in _FLAGS})
    with common.terminal_task() as task:
        from shepherd_gui.studies.evolution.sweep import answer, curve_answer

        sheet = (answer if options.basis else curve_answer)(scenario, task, Memo())
    common.print_sheet(scenario, sheet, options)
    if options.json or "thresholds" not in sheet.summary:
        return
    print()
    print(
        f"{scenario.sweep.parameter:>12} {'w':>9}  {'class':<23}{'attractor':<16}{'yield':>10} "
        f"{'spawners':>10}"
    )
    for point in sheet.summary["points"]:
        print(_row(point))


def _row(point: dict[str, Any]) -> str:
    attractor = point["attractor"] or {"kind": "", "period": None}
    dynamics = f"period {attractor['period']}" if attractor["period"] else attractor["kind"]
    w = "" if point["strategy"] is None else f"{point['strategy']:.3f}"
    label = point["class"] or point["outcome"] or ""
    amounts = f"{point['yield']:>10.4g} {point['spawning_stock']:>10.4g}".replace("nan", "  –")
    return f"{point['value']:>12.6g} {w:>9}  {label:<23}{dynamics:<16}{amounts}"
