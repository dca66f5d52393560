"""How F_MSY moves under other reasonable bases. That spread is the real uncertainty."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from shepherd_gui.engine.fishery.chain import Chain
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Table
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.fishery.basis import ALL_CURVES, CURVE_TITLES
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.basis.runs import points_of, runs_of
from shepherd_gui.studies.basis.terms import Terms, terms_of
from shepherd_gui.studies.basis.wording import absences, limited_by
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit

_RECENT_YEARS = 20


@dataclass(frozen=True)
class OtherBasis:
    edit: Edit
    points: Chain
    b_lim: float | None

    @property
    def json(self) -> dict[str, Any]:
        points = self.points
        values = {"f_peak": points.peak.value, "f_p05": points.safe.value, "f_msy": points.f_msy}
        return {
            "name": self.edit.label,
            **values,
            "b_lim": self.b_lim,
            "limited_by": limited_by(points),
        }


def _edits(scenario: EvolutionScenario) -> list[Edit]:
    data, basis = scenario.stock_recruit, scenario.stated_basis
    if data is None:
        return []
    sets = {"All four curves": ALL_CURVES} | {f"{CURVE_TITLES[c]} alone": (c,) for c in ALL_CURVES}
    edits = [
        Edit({("basis", "curves"): curves}, name)
        for name, curves in sets.items()
        if curves != basis.curves
    ]
    if data.years is None:
        return edits
    recent = max(data.years) + 1 - _RECENT_YEARS
    if data.since(basis.from_year) is not data:
        edits.append(Edit({("basis", "from_year"): None}, "All years"))
    if recent > min(data.years) and recent != basis.from_year:
        curves = ALL_CURVES if basis.curves == ("editor",) else basis.curves
        name = f"The last {_RECENT_YEARS} years, from {recent}"
        edits.append(Edit({("basis", "from_year"): recent, ("basis", "curves"): curves}, name))
    return edits


def other_bases(scenario: EvolutionScenario, task: Task, memo: Memo) -> list[OtherBasis]:
    edits, found = _edits(scenario), []
    for done, edit in enumerate(edits):
        part = task.part(done / len(edits), (done + 1) / len(edits))
        with suppress(InputError):  # gaps can leave the recent years too few
            runs = runs_of(terms_of(scenario.changed(edit.changes), part, memo), part, memo)
            found.append(
                OtherBasis(edit, points_of(runs, part, memo, whole=False), runs.terms.b_lim)
            )
    return found


def spread(points: Chain, others: list[OtherBasis]) -> tuple[float, float] | None:
    values = [value for each in (points, *(o.points for o in others)) if (value := each.f_msy)]
    return (min(values), max(values)) if len(values) > 1 else None


def table(terms: Terms, points: Chain, others: list[OtherBasis]) -> Table:
    def row(name: str, each: Chain, b_lim: float | None) -> tuple[str, ...]:
        figures = map(rounded, (each.f_msy, each.peak.value, each.safe.value))
        return name, *figures, terms.limit_text(b_lim), limited_by(each) or absences(each)["F_MSY"]

    rows = [row("This basis", points, terms.b_lim)]
    rows += [row(other.edit.label, other.points, other.b_lim) for other in others]
    headings = "Basis", *(f"Its {n}" for n in ("F_MSY", "F_peak", "F_p05", "B_lim")), "Limited by"
    return Table("F_MSY on other bases", headings, tuple(rows), key="bases")
