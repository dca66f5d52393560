"""A scenario's futures: those that its basis expects, and those in which its strategy evolves."""

from dataclasses import replace

from shepherd_gui.engine.fishery.doubt import effects
from shepherd_gui.engine.fishery.forecast import Course, Future, forecast
from shepherd_gui.engine.fishery.projection import projection
from shepherd_gui.engine.fishery.runs import Start
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.fishery.forecast import Effects, Line, Timelines, late_years
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.fishery.averaging import in_year
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY, Population
from shepherd_gui.studies.basis.runs import runs_of
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.stock.curves import held_strategy, spawning_biomass
from shepherd_gui.studies.stock.needs import lacking_strategy
from shepherd_gui.studies.stock.resamples import shepherd_refits

# Without data, a stock this many times K has left the range in which the model means anything.
MEANINGFUL_DENSITY = 100.0


def last_meaningful_year(scenario: EvolutionScenario, future: Future) -> int | None:
    """When the median stock passes twice the largest observed, or u meets a limit."""
    largest, u = scenario.largest_stock, future.strategy[1]
    beyond = future.stock[1] > 2 * largest if largest else future.density > MEANINGFUL_DENSITY
    if scenario.model.has_strategy:
        at_limit = (u > 0.999 * MAX_STRATEGY) | (u < 1.001 * MIN_STRATEGY)
        beyond |= at_limit & (abs(u / u[0] - 1) > 1e-3)
    return int(beyond.argmax()) if beyond.any() else None


def _start(terms: Terms, model: Population) -> Start:
    """`model` is the one that will be projected, whose fecundity decides what X is."""
    history, year = terms.scenario.history, terms.scenario.starting_year
    if history is None or year is None:
        return Start()
    assessed = in_year(terms.scenario.model, history, year)
    if assessed is None:
        return Start(history)
    # Births change with the year's weights and maturity, in whatever unit they are counted.
    usual, own = (spawning_biomass(each) or model.fecundity for each in (model, assessed))
    columns = zip(model.fecundity, usual, own, strict=True)
    births = tuple(value * now / mean if mean else value for value, mean, now in columns)
    assessed = assessed.model_copy(update={"fecundity": births})
    return Start(history, assessed.landed if terms.landed else assessed)


def start_of(terms: Terms) -> Start:
    return _start(terms, terms.yielding.model)


def curve_lines(terms: Terms, task: Task, memo: Memo) -> Timelines:
    """On the model's own curve, evolving and held."""
    scenario = terms.yielding
    model, settings, u = scenario.model, scenario.forecast, held_strategy(scenario, task, memo)
    if model.has_strategy and u is None:
        raise lacking_strategy("A forecast", scenario)
    cv = settings.genetic_cv
    courses = [Course(settings.policy, cv * k * model.has_strategy) for k in (1, 0, 0.5, 2)]
    courses += [Course(other.policy, cv) for other in settings.others]
    distinct = tuple(dict.fromkeys(courses))
    inputs = model, u, start_of(terms), distinct, settings.years, settings.runs, terms.b_lim
    found = memo.get(("forecast", *inputs), lambda: forecast(*inputs, task))
    futures = dict(zip(distinct, found, strict=True))
    names = ["", "", "", "", *(other.name for other in settings.others)]
    evolving, held, slower, faster, *others = (
        Line(futures[course], last_meaningful_year(scenario, futures[course]), name)
        for course, name in zip(courses, names, strict=True)
    )
    return Timelines(scenario, evolving, held, slower, faster, others, terms.b_lim, terms.measure)


def with_effects(lines: Timelines, terms: Terms, task: Task, memo: Memo) -> Timelines:
    """What evolution changes on each Shepherd refit, where the curve is a fit."""
    scenario, settings = terms.yielding, terms.scenario.forecast
    curves = shepherd_refits(scenario, task, memo) if settings.genetic_cv else None
    if curves is None:
        return lines
    course, end = Course(settings.policy, settings.genetic_cv), lines.compared_until
    model, start = scenario.model, start_of(terms)
    by_year, (stock, catch) = memo.get(
        ("effects", model, curves.tobytes(), start, course, end),
        lambda: effects(model, curves, start, course, end, late_years(end), task),
    )
    return replace(lines, effects=Effects(by_year, stock, catch))


def with_expected(lines: Timelines, terms: Terms, task: Task, memo: Memo) -> Timelines:
    """The basis's own runs under the policy, and under each that is kept."""
    scenario, settings = terms.scenario, terms.scenario.forecast
    runs = runs_of(terms, task.part(0, 0.4), memo, settings.runs)
    ahead = runs.settings.model_copy(update={"years": settings.years})
    policies = settings.policy, *(other.policy for other in settings.others)
    start = _start(terms, runs.model)
    futures = memo.get(
        ("projection", runs.key, runs.model.fishing.F, start, policies, ahead),
        lambda: projection(runs.model, runs.recruitment, start, policies, ahead, task.part(0.4, 1)),
    )
    names = ["", *(other.name for other in settings.others)]
    expected = [
        Line(future, last_meaningful_year(scenario, future), name)
        for future, name in zip(futures, names, strict=True)
    ]
    return replace(lines, expected=expected)
