"""What a survey found, counted against what chance would give."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from shepherd_gui.engine.change.pairs import LEVEL
from shepherd_gui.studies.sheet import Caution
from shepherd_gui.studies.survey.table import Row, value_at
from shepherd_gui.studies.wording import Facts

Counts = dict[str, Any]


def q_values(p: Sequence[float]) -> list[float]:
    """Benjamini and Hochberg's. Importing scipy.stats for them would hold up the first rows."""
    order = np.argsort(p)[::-1]
    q = np.empty(len(p))
    q[order] = np.minimum.accumulate(np.array(p)[order] * len(p) / np.arange(len(p), 0, -1))
    return [float(each) for each in q]


def with_q(rows: Sequence[Row]) -> list[Row]:
    """q is the one number that depends on a stock's company."""
    found = [dict(row) for row in rows]
    tested = [row for row in found if row["step"]]
    for test in ("step", "drift"):
        for row, q in zip(tested, q_values([row[test]["p"] for row in tested]), strict=True):
            row[test] = row[test] | {"q": q}
    return [*found]


def counts_of(rows: Sequence[Row]) -> Counts:
    ends = [(c["low"] is not None) + (c["high"] is not None) for r in rows if (c := r["c"])]
    tested = [row for row in rows if row["step"]]
    changed = [row for row in tested if row["step"]["p"] <= LEVEL]
    statuses = [row["status"] for row in rows if row["status"]]
    directions = [value_at(row, "selection.direction") for row in rows]
    return {
        "stocks": len(rows),
        "fitted": len(ends),
        "c_fixed": ends.count(2),
        "c_one_sided": ends.count(1),
        "tested": len(tested),
        "changed": len(changed),
        "changed_in": {k: sum(r["step"]["parameter"] == k for r in changed) for k in "aKc"},
        "by_chance": LEVEL * len(tested),
        "changed_by_q": sum(row["step"]["q"] <= LEVEL for row in tested),
        "drifting": sum(row["drift"]["p"] <= LEVEL for row in tested),
        "mean_power": float(np.mean([r["step"]["power"] for r in tested])) if tested else None,
        "with_status": len(statuses),
        "above_f_msy": sum(status["f_ratio"] > 1 for status in statuses),
        "selection": {k: directions.count(k) for k in ("gentler", "more abrupt", "undecided")},
    }


def _chance(counts: Counts) -> str:
    return f"{counts['by_chance']:.{int(counts['by_chance'] < 10)}f}"


def headline(counts: Counts, left: int) -> str:
    clauses = []
    if counts["fitted"]:
        clauses.append(
            f"the data fix the strategy c in {counts['c_fixed']:,} of {counts['fitted']:,} stocks"
        )
    if counts["tested"]:
        clauses.append(
            f"recruitment changed in {counts['changed']:,} of {counts['tested']:,}, where chance "
            f"alone would give {_chance(counts)}"
        )
    text = ", and ".join(clauses) or "no stock has pairs of stock and recruits to test"
    return f"With {left:,} still to do, {text}." if left else f"{text[0].upper()}{text[1:]}."


def facts(counts: Counts, skipped: int) -> Facts:
    found = []
    if tested := counts["tested"]:
        found += [
            ("Steps in c", f"{counts['changed_in']['c']:,}"),
            ("Steps with q ≤ 0.05", f"{counts['changed_by_q']:,}"),
            ("Drifting", f"{counts['drifting']:,} (chance {_chance(counts)})"),
        ]
    if counts["with_status"]:
        found.append(("Above F_MSY", f"{counts['above_f_msy']:,} of {counts['with_status']:,}"))
    found += [("Skipped", f"{skipped:,}"), ("c limited on one side", f"{counts['c_one_sided']:,}")]
    if tested:
        found += [(f"Steps in {name}", f"{counts['changed_in'][name]:,}") for name in "aK"]
        found.append(("Mean power", f"{100 * counts['mean_power']:.0f} %"))
    return (*found, *((f"Direction: {k}", f"{n:,}") for k, n in counts["selection"].items() if n))


NOTES = (
    "The data fix c where its 95 % interval ends on both sides within 1 to 10, the bounds of the "
    "fit. A stock has changed if its step has p ≤ 0.05; often the data do not say in what.",
    "Of the stocks with q ≤ 0.05, about 5 % are expected to be false alarms. Stocks that share a "
    "sea are not independent, and a step is never proof of evolution.",
)


def cautions(rows: Sequence[Row], counts: Counts, draws: int) -> list[Caution]:
    found = []
    if counts["changed"] and counts["tested"] / (draws + 1) > LEVEL * counts["changed"] / 2:
        text = (
            f"With {draws:,} draws no p is under {1 / (draws + 1):.2g}, so among "
            f"{counts['tested']:,} stocks q is too high. Use more draws."
        )
        found.append(Caution("coarse_q", text))
    if smooth := sum(any(c["code"] == "imposed_curve" for c in r["cautions"]) for r in rows):
        text = (
            f"In {smooth:,} of the stocks recruitment hardly scatters for ten years or more, so "
            "their assessments probably imposed a curve. Their c and steps may be the assessment's."
        )
        found.append(Caution("imposed_curve", text))
    if doubted := sum(bool(row["cautions"] or row["absent"]) for row in rows):
        text = f"{doubted:,} of the stocks have cautions of their own: see each one's row."
        found.append(Caution("stock_cautions", text))
    return found
