"""The Risk page: the long-run yield of each F in good and bad years, and how safe it is."""

from dataclasses import replace

from shepherd_gui.engine.fishery.chain import Chain
from shepherd_gui.engine.fishery.risk import RiskProfile, risk_profile
from shepherd_gui.engine.fishery.runs import quantiles
from shepherd_gui.engine.grids import evenly_spaced
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.fishery import risk as plots
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import HEAVIEST_FISHING
from shepherd_gui.studies.basis.cautions import basis_cautions
from shepherd_gui.studies.basis.runs import Runs, points_of, runs_of
from shepherd_gui.studies.basis.stages import rough_first
from shepherd_gui.studies.basis.terms import Terms, terms_of
from shepherd_gui.studies.fishery.equilibria import fishing_reach, reference, round_reach
from shepherd_gui.studies.fishery.risk_wording import (
    NO_LIFE_TABLE,
    Profiles,
    describe,
    describe_grid,
)
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import lacks_life_table
from shepherd_gui.studies.stock.needs import GET_LIFE_TABLE, Lacking

_RUNS_OVER_TIME = 256


def profile_of(runs: Runs, trigger: float, task: Task, memo: Memo) -> RiskProfile:
    """At the values of F in the runs' settings."""
    settings = runs.settings
    span = settings.low, settings.to or 0, settings.points
    return memo.get(
        ("risk", runs.key, span, settings.b_lim, trigger),
        lambda: risk_profile(
            runs.simulation(), evenly_spaced(*span), settings.b_lim, trigger, task
        ),
    )


def _profiles(runs: Runs, reach: float, task: Task, memo: Memo) -> Profiles:
    settings, trigger = runs.settings, runs.terms.b_trigger
    to = settings.to or max(reach, min(2 * settings.low, HEAVIEST_FISHING))
    runs = replace(runs, settings=settings.model_copy(update={"to": to}))
    steady = profile_of(runs, 0.0, task.part(0, 0.5), memo)
    ruled = profile_of(runs, trigger, task.part(0.5, 1), memo) if trigger else steady
    return Profiles(runs, steady, ruled)


def _cautioned(words: Sheet, terms: Terms, task: Task, memo: Memo) -> Sheet:
    return replace(words, cautions=(*basis_cautions(terms, task, memo), *words.cautions))


def grid_answer(terms: Terms, task: Task, memo: Memo) -> Sheet:
    """The points read off the settings' own values of F, as `shepherd risk` gives them."""
    runs = runs_of(terms, task.part(0, 0.3), memo)
    reach = fishing_reach(reference(terms.yielding, task, memo), rivals=True)
    return _cautioned(
        describe_grid(_profiles(runs, reach, task.part(0.3, 1), memo)), terms, task, memo
    )


def _assessed(
    terms: Terms, task: Task, memo: Memo, count: int | None
) -> tuple[Profiles, Chain, Sheet]:
    runs = runs_of(terms, task.part(0, 0.2), memo, count)
    points = points_of(runs, task.part(0.2, 0.5), memo)
    peak, now = points.peak.value, terms.scenario.model.fishing.F
    reach = round_reach(peak and 2 * peak, points.safe.value, points.limit.value, now)
    found = _profiles(runs, reach, task.part(0.5, 1), memo)
    return found, points, terms.stated_on(_cautioned(describe(found, points), terms, task, memo))


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    return _assessed(terms_of(scenario, task, memo), task, memo, None)[2]


def _sheet(terms: Terms, task: Task, memo: Memo, count: int | None) -> Sheet:
    found, points, words = _assessed(terms, task, memo, count)
    model, settings, chosen = terms.scenario.model, found.runs.settings, terms.scenario.view.runs_at
    fishing = model.fishing.F if chosen is None else chosen
    stocks = found.runs.simulation().run(fishing, 0.0, _RUNS_OVER_TIME, task)[0]
    against = plots.AgainstFishing(found.steady, found.ruled, points, model, settings, fishing)
    figures = (
        against.catch(terms.measure),
        against.stock(),
        against.risk(),
        plots.over_time(stocks, quantiles(stocks.T.copy()), model, settings, fishing),
    )
    return replace(words, figures=figures, main="risk" if settings.b_lim else "")


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    if lacks_life_table(scenario):
        return Sheet(NO_LIFE_TABLE, actions=GET_LIFE_TABLE)
    terms = terms_of(scenario, task, memo)
    try:
        return rough_first(terms, "risk", lambda n: _sheet(terms, task, memo, n), task, memo)
    except Lacking as lack:
        return lack.sheet


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.action == "click" and gesture.figure != "runs":
        return Edit({("view", "runs_at"): round(min(max(gesture.x, 0.0), HEAVIEST_FISHING), 3)})
    return Edit({("view", "runs_at"): None}) if gesture.action == "reset" else None
