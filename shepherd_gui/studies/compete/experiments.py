"""From a scenario's settings to a trial, and the gestures that change it."""

from shepherd_gui.engine.compete.crowd import Trial
from shepherd_gui.engine.fishery.reference import Equilibrium, crash_point
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.model.problems import InputError, KeyPath, Problem
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.needs import Lacking

_USUAL_RANGE, _REACH, _ROOM = (2.0, 32.0), 4.0, 1.25
_SHARE_OF_CRASH = 0.3  # the F that "begin fishing" tries, if the stock has none
_SHEPHERD = Edit({("model", "recruitment"): "shepherd"}, "Use Shepherd's curve")


def _ends(scenario: EvolutionScenario, start: float) -> tuple[float, float]:
    """Those that are not given leave room around the start."""
    low, high, settings = *_USUAL_RANGE, scenario.compete
    if not low * _ROOM <= start <= high / _ROOM:
        low, high = (float(f"{start * factor:.2g}") for factor in (1 / _REACH, _REACH))
    return settings.low or max(low, MIN_STRATEGY), settings.to or min(high, MAX_STRATEGY)


def trial_of(scenario: EvolutionScenario) -> Trial:
    model, settings = scenario.model, scenario.compete
    if not model.has_strategy:
        text = f"{model.recruitment.title()} recruitment has no strategy u, so none can compete."
        raise Lacking(text, (_SHEPHERD,))
    start = settings.start or scenario.stated_strategy or scenario.search.start
    low, high = _ends(scenario, start)
    entering: list[tuple[KeyPath, float]] = [(("compete", "start"), start)]
    entering += [(("compete", "rivals", i), r.strategy) for i, r in enumerate(settings.rivals)]
    for place, u in entering:
        if not low <= u <= high or low == high:
            cause = f"{u:g} lies outside the range of strategies, {low:g} to {high:g}"
            raise InputError.of([Problem(place, cause)])
    policy = scenario.forecast.policy if settings.policy is None else settings.policy
    return Trial(
        model,
        low,
        high,
        settings.points,
        start,
        settings.mutation,
        settings.years,
        tuple((change.year, change.F) for change in policy),
        tuple((rival.year, rival.strategy) for rival in settings.rivals),
    )


def cursor(scenario: EvolutionScenario) -> int:
    """Halfway at first, which leaves time for an experiment to take effect."""
    year, years = scenario.view.year, scenario.compete.years
    return years // 2 if year is None else min(year, years)


def offers(scenario: EvolutionScenario, trial: Trial) -> tuple[Edit, ...]:
    year, model, fishing = cursor(scenario), trial.model, 0.0
    if not trial.fishing_in(year):
        crash = None if model.fishing.F else crash_point(Equilibrium(model, trial.start))
        fishing = model.fishing.F or float(f"{_SHARE_OF_CRASH * (crash or 1):.2g}")
    policy = [{"year": y, "F": f} for y, f in (dict(trial.policy) | {year: fishing}).items()]
    label = f"{'Begin' if fishing else 'Stop'} fishing in year {year:,}"
    found = [Edit({("compete", "policy"): policy}, label)]
    if scenario.compete != type(scenario.compete).parse({}):
        found.append(Edit({("compete",): {}, ("view", "year"): None}, "Start afresh"))
    return tuple(found)


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.action not in ("click", "drag") or sheet.result is None:
        return None
    trial: Trial = sheet.result.run.trial

    def strategy(value: float) -> float:
        nearest = trial.strategies[trial.place_of(max(value, trial.low))]
        return min(max(float(f"{nearest:.4g}"), trial.low), trial.high)

    # The range is written out, or a new start would move it.
    ends: dict[KeyPath, object] = {("compete", "from"): trial.low, ("compete", "to"): trial.high}
    if gesture.figure == "hill" or gesture.point is not None:
        start = strategy(gesture.x if gesture.figure == "hill" else gesture.y)
        return Edit({("compete", "start"): start, **ends}, "Start elsewhere", merges=True)
    if gesture.figure == "mix":
        rival = {"year": cursor(scenario), "strategy": strategy(gesture.x)}
        rivals = [*(each.plain() for each in scenario.compete.rivals), rival]
        return Edit({("compete", "rivals"): rivals}, "Bring in a rival")
    return Edit({("view", "year"): min(max(round(gesture.x), 0), trial.years)})
