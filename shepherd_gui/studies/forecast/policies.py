"""Ready-made fishing policies, and changing one with the mouse."""

from contextlib import suppress

from shepherd_gui.engine.dynamics.trade_off import adapted_trade_off
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.fishery.forecast import Timelines
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import HEAVIEST_FISHING
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.basis.targets import targets_of
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.fishery.equilibria import reference
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet

_POLICY = "forecast", "policy"
_AT_F_MSY = "Fish at F_MSY"


def _policy(label: str, *changes: tuple[int, float], merges: bool = False) -> Edit:
    rows = [
        {"year": year, "F": float(f"{min(max(f, 0.0), HEAVIEST_FISHING):.3g}")}
        for year, f in changes
    ]
    return Edit({_POLICY: rows}, label, merges=merges)


def presets(terms: Terms, lines: Timelines, task: Task, memo: Memo, wait: bool) -> tuple[Edit, ...]:
    """Unless it may `wait` for F_MSY, that button holds its place and does nothing yet."""
    scenario, first = lines.scenario, lines.scenario.first_open_year
    found, model = reference(scenario, task, memo), scenario.model
    sustained = [Edit({}, _AT_F_MSY)]
    if wait or not scenario.varies:
        f_msy = (targets_of(terms, task, memo) or found.points).f_msy
        sustained = [_policy(_AT_F_MSY, (first, f_msy))] if f_msy else []
    points, u = found.points, found.equilibrium.strategy
    hard = (
        max(0.9 * points.f_crash, model.fishing.F)
        if points.f_crash
        else max(2 * model.fishing.F, 0.5)
    )
    edits = [
        _policy("Go on as now"),
        *sustained,
        _policy("Close the fishery", (first, 0)),
        _policy(
            "Fish hard, then close",
            (first, hard),
            (max(first + 1, scenario.forecast.years // 2), 0),
        ),
    ]
    if lines.evolving.stop is not None and u and model.trade_off is None:
        with suppress(InputError):
            trade_off = adapted_trade_off(model, u, scenario.view.adapted_to)
            edits.append(Edit({("model", "trade_off"): trade_off.plain()}, "Assume a trade-off"))
    return tuple(edits)


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.figure != "policy" or gesture.action not in ("click", "drag"):
        return None
    changes = [(change.year, change.F) for change in scenario.forecast.policy]
    year = round(gesture.x) - (scenario.starting_year or 0)
    if gesture.point is None:
        if not 0 <= year <= scenario.forecast.years:
            return None
        return _policy(
            "Add a change of F", *(c for c in changes if c[0] != year), (year, gesture.y)
        )
    if gesture.point >= len(changes):
        return None
    # A change stays between its neighbours, so that the ring in the hand stays the same one.
    years = [-1, *(y for y, _ in changes), max(scenario.forecast.years, changes[-1][0]) + 1]
    changes[gesture.point] = (
        min(max(year, years[gesture.point] + 1), years[gesture.point + 2] - 1),
        gesture.y,
    )
    return _policy("Move a change of F", *changes, merges=True)
