"""A forecast in words and in JSON."""

from typing import Any

import numpy as np

from shepherd_gui.figures.fishery.forecast import Line, Timelines, late_years
from shepherd_gui.figures.spec import Table
from shepherd_gui.model.number_text import rounded, signed
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.forecast.futures import MEANINGFUL_DENSITY
from shepherd_gui.studies.forecast.long_run import RECOVERED, YEARS_FOLLOWED, LongRun
from shepherd_gui.studies.sheet import Caution, Sheet
from shepherd_gui.studies.stock.status import fishing_now
from shepherd_gui.studies.wording import Facts, percentiles_json

_NAMED_CHANGES = 3


def _effect(lines: Timelines, line: Line, name: str) -> float | None:
    """Of evolution on the stock or the catch, as a share, in the last years of both lines."""
    years = late_years(min(line.end, lines.held.end))
    evolved, held = (
        float(getattr(each.future, name)[1, years].mean()) for each in (line, lines.held)
    )
    return evolved / held - 1 if held > 1e-100 else None


def _percent(share: float | None) -> str:
    if share is None:
        return "–"
    return "0 %" if abs(share) < 5e-6 else signed(100 * share, "%")


def _year(lines: Timelines, year: int) -> str:
    start = lines.scenario.starting_year
    return f"year {year:,}" if start is None else str(start + year)


def _years(count: int | None) -> str:
    return (
        f"over {YEARS_FOLLOWED:,} years" if count is None else f"{count:,} year{'s' * (count != 1)}"
    )


def policy_text(lines: Timelines) -> str:
    scenario = lines.scenario
    changes = [c for c in scenario.forecast.policy if c.year <= scenario.forecast.years]
    parts = [f"F = {change.F:g} from {_year(lines, change.year)}" for change in changes]
    if len(parts) > _NAMED_CHANGES:
        parts[1:-1] = [f"{len(parts) - 2} more changes"]
    if not changes or changes[0].year > scenario.first_open_year:
        now = fishing_now(scenario)
        parts.insert(0, f"F now ({rounded(now.value)}{f', {now.years}' * bool(now.span)})")
    return ", then ".join(parts)


def _effect_text(lines: Timelines, name: str) -> str | None:
    effect, interval = _effect(lines, lines.evolving, name), getattr(lines.effects, name, None)
    if effect is None or interval is None:
        return None if effect is None else _percent(effect)
    span = " to ".join(map(_percent, interval))
    return (
        f"undecided ({span})" if interval[0] < 0 < interval[1] else f"{_percent(effect)} ({span})"
    )


def _evolution_sentence(lines: Timelines) -> str:
    """To follow the name of the policy or of the curve."""
    strategy, end = lines.evolving.future.strategy[1], lines.evolving.end
    text = (
        f"u moves from {strategy[0]:.4g} to {strategy[end]:.4g} by {_year(lines, end)} "
        f"({_percent(strategy[end] / strategy[0] - 1)})"
    )
    effects = [
        f"the {title} by {'an amount that is ' * effect.startswith('u')}{effect}"
        for name, title in (("catch", lines.measure), ("stock", "spawning stock"))
        if (effect := _effect_text(lines, name))
    ]
    return text + (f", which changes {' and '.join(effects)}." if effects else ".")


def _collapsed(lines: Timelines, end: int) -> bool:
    density = lines.main.future.density
    return bool(density[end] < 1e-6 * density[0])


def _last_year(lines: Timelines) -> int:
    return lines.scenario.forecast.years if lines.expected else lines.main.end


def _headline(lines: Timelines) -> str:
    future, model, end = lines.main.future, lines.scenario.model, _last_year(lines)
    opening = (
        f"{'On this basis' if lines.expected else 'In this model'}, with {policy_text(lines)},"
    )
    by = f"by {_year(lines, end)}"
    if _collapsed(lines, end):
        return f"{opening} the stock has collapsed {by}."
    first, last = (rounded(future.stock[1, year], 3, model.units.biomass) for year in (0, end))
    if lines.expected:  # it starts on mean weights, so not quite at the assessed stock
        return f"{opening} the median spawning stock is {last} {by}."
    if not model.has_strategy:
        return f"{opening} the spawning stock goes from {first} to {last} {by}."
    before, after = (float(f"{future.strategy[1, year]:.4g}") for year in (0, end))
    if before == after:
        return f"{opening} the response to crowding is unchanged {by} (u = {after:g})."
    way, span = "more abrupt" if after > before else "gentler", f"u from {before:g} to {after:g}"
    return f"{opening} the stock evolves a {way} response to crowding {by} ({span})."


def _effect_facts(lines: Timelines) -> Facts:
    facts = []
    for name, title in (("stock", "stock"), ("catch", lines.measure)):
        if text := _effect_text(lines, name):
            size, _, span = text.removesuffix(")").partition(" (")
            facts.append((f"Evolution adds to {title}", size))
            facts += [(f"90 % interval of evolution's effect on {title}", span)] * bool(span)
    return tuple(facts)


def _facts(lines: Timelines) -> Facts:
    future, model, end = lines.main.future, lines.scenario.model, _last_year(lines)
    last, effects = _year(lines, end), _effect_facts(lines) if model.has_strategy else ()
    if model.has_strategy and not lines.expected and not _collapsed(lines, end):
        u = future.strategy[1]
        change = _percent(u[end] / u[0] - 1)
        return (f"Strategy u, {last}", f"{u[end]:.4g}"), ("Change in u", change), *effects
    names = f"Median stock, {last}", f"Median {lines.measure}, {last}"
    sizes = (rounded(each[1, end], 3, model.units.biomass) for each in (future.stock, future.catch))
    facts = tuple(zip(names, sizes, strict=True))
    if not lines.expected:
        return facts
    below = [(f"Below B_lim, {last}", f"{future.below_limit[-1]:.0%}")] * bool(lines.b_lim)
    return *facts, *below, *effects


def _evolution_notes(lines: Timelines) -> list[str]:
    model = lines.scenario.model
    if not model.has_strategy:
        return ["This curve has no strategy, so nothing evolves."]
    ranges = " The ranges are 90 % intervals." * bool(lines.effects)
    if not lines.expected:
        text = f"Under this policy {_evolution_sentence(lines)}{ranges}"
        return [] if _collapsed(lines, lines.main.end) else [text]
    return [
        f"Evolution needs a strategy, so it is followed on the {model.recruitment.title()} curve, "
        f"as is what lies beyond the horizon. There {_evolution_sentence(lines)}{ranges}"
    ]


def _long_run_notes(lines: Timelines, later: LongRun) -> list[str]:
    notes, evolves = (
        [],
        lines.scenario.model.has_strategy and lines.scenario.forecast.genetic_cv > 0,
    )
    if later.closure is not None:
        text = f"After the closure of {_year(lines, later.closure)}, the spawning stock "
        level = f"{RECOVERED:.0%} of its unfished level"
        text += (
            f"does not regain {level}"
            if later.biomass_recovery is None
            else f"regains {level} in {_years(later.biomass_recovery)}"
            if later.biomass_recovery
            else f"is already above {level}"
        )
        if later.displaced:
            way = f"{RECOVERED:.0%} of the way back to where it began"
            text += (
                f"; u does not go {way}"
                if later.strategy_recovery is None
                else f"; u goes {way} in {_years(later.strategy_recovery)}"
            )
        notes.append(f"{text}.")
    if evolves and later.w is None:
        notes.append(
            f"At F = {later.fishing:.3g} evolution has no end point within the search range."
        )
    elif evolves and later.w:
        how = (
            "u is there already"
            if later.halfway == 0
            else f"u gets halfway in {_years(later.halfway)}"
        )
        notes.append(f"At F = {later.fishing:.3g} evolution ends at w = {later.w:.3g}; {how}.")
    return notes


def _limit_note(lines: Timelines, terms: Terms) -> list[str]:
    if not lines.b_lim:
        return ["For the chance of being below B_lim, enter one."]
    scenario, end = lines.scenario, _last_year(lines)
    limit = f"B_lim ({terms.limit_text(lines.b_lim)}{', suggested' * (not terms.basis.b_lim)})"
    chances = lines.main.future.below_limit[: end + 1]
    if lines.expected or (scenario.model.noise and scenario.model.noise.sigma):
        worst = int(chances.argmax())
        return [
            f"The chance of being below {limit} is {chances[-1]:.0%} in {_year(lines, end)}, and "
            f"highest in {_year(lines, worst)}, at {chances[worst]:.0%}."
        ]
    return [
        f"With every year average, the stock is below {limit} in {int(chances.sum()):,} of "
        f"{chances.size:,} years. Switch on the noise for the chance of it."
    ]


def _policy_cautions(lines: Timelines) -> list[Caution]:
    settings = lines.scenario.forecast
    late = [_year(lines, change.year) for change in settings.policy if change.year > settings.years]
    text = (
        f"The change of F in {', '.join(late[:5])} lies past the forecast's horizon, "
        f"{_year(lines, settings.years)}, so it does nothing. Forecast more years."
    )
    return [Caution("past_horizon", text)] * bool(late)


def _cautions(lines: Timelines) -> list[Caution]:
    scenario, cautions = lines.scenario, _policy_cautions(lines)
    if lines.expected and (passed := lines.main.stop) is not None and scenario.largest_stock:
        text = (
            f"From {_year(lines, passed)} the median stock is over twice the largest observed, "
            "where every curve is an extrapolation. Treat it as a guess."
        )
        cautions.append(Caution("beyond_data", text))
    stops = [
        line.stop for line in (lines.evolving, lines.held, *lines.others) if line.stop is not None
    ]
    if stops:
        limit = (
            "twice the largest observed" if scenario.largest_stock else f"{MEANINGFUL_DENSITY:g} K"
        )
        text = (
            f"From {_year(lines, min(stops))} the {'evolving ' * bool(lines.expected)}model means "
            f"nothing: the stock passes {limit}, or u its limits, so the line stops."
        )
        if scenario.model.has_strategy and not scenario.model.trade_off and lines.held.stop is None:
            text += " Gentler regulation costs nothing in it; a trade-off would give it a cost."
        cautions.append(Caution("beyond_data", text))
    if scenario.model.has_strategy and scenario.forecast.genetic_cv:
        text = (
            f"Nobody has measured the genetic CV of u, so {scenario.forecast.genetic_cv:g} is a "
            "what-if. Compare half and double of it."
        )
        cautions.append(Caution("genetic_cv", text))
    if scenario.history and scenario.history.numbers and scenario.starting_year is None:
        text = (
            "The life table's ages are no longer the assessment's, so the forecast starts from "
            "the initial density."
        )
        cautions.append(Caution("history_unused", text))
    return cautions


def _tables(lines: Timelines) -> tuple[Table, ...]:
    model, settings = lines.scenario.model, lines.scenario.forecast
    end, cv, evolves = settings.years, settings.genetic_cv, model.has_strategy
    span = late_years(end)
    when = "" if span.start == end else f", mean of the last {end + 1 - span.start} years"
    speeds = [(f"Genetic CV {cv:g}" if evolves else "This policy", lines.evolving)]
    if evolves and cv:
        speeds += [(f"Half: {cv / 2:g}", lines.slower), (f"Double: {2 * cv:g}", lines.faster)]

    def amounts(line: Line) -> list[str]:
        sizes = line.future.stock, line.future.catch
        return [rounded(values[1, span].mean(), 3, model.units.biomass) for values in sizes]

    def cells(line: Line) -> tuple[str, ...]:
        if line.stop is not None:
            return "–", f"out of range from {_year(lines, line.stop)}", "–"
        shares = (_percent(_effect(lines, line, name)) for name in ("stock", "catch"))
        u = f"{line.future.strategy[1, -1]:.4g}" if evolves else "–"
        return u, *(shares if lines.expected else amounts(line))

    headings = f"u in {_year(lines, end)}", f"Spawning stock{when}", lines.measure.title()
    if not lines.expected:
        speeds += [("u held", lines.held)] * bool(evolves and cv)
        speeds += [(line.name, line) for line in lines.others]
    rows = tuple((name, *cells(line)) for name, line in speeds)
    if not lines.expected:
        return (Table("The forecast at its horizon", ("", *headings), rows),)
    policies = tuple((line.name or "This policy", *amounts(line)) for line in lines.expected)
    title = f"What evolution adds, on the {model.recruitment.title()} curve"
    return (
        *[Table("Medians at the horizon", ("", *headings[1:]), policies)] * bool(lines.others),
        *[Table(title, ("", *headings), rows)] * bool(evolves and cv),
    )


def _line_json(lines: Timelines, evolving: Line, expected: Line | None = None) -> dict[str, Any]:
    """The amounts are the `expected` line's, where the basis gives one."""
    line, evolves = expected or evolving, lines.scenario.model.has_strategy
    return {
        "strategy": percentiles_json(evolving.future.strategy) if evolves else None,
        "stock": percentiles_json(line.future.stock),
        "catch": percentiles_json(line.future.catch),
        "below_b_lim": line.future.below_limit.tolist() if lines.b_lim else None,
        "out_of_range_from": line.stop,
    }


def _effect_json(lines: Timelines, name: str) -> dict[str, float | None]:
    low, high = getattr(lines.effects, name, None) or (None, None)
    return {"effect": _effect(lines, lines.evolving, name), "low": low, "high": high}


def describe(lines: Timelines, terms: Terms, later: LongRun | None) -> Sheet:
    """`later` is None while it is still being worked out."""
    scenario, expected = lines.scenario, iter(lines.expected)
    summary = {
        "years": np.arange(scenario.forecast.years + 1).tolist(),
        "first_year": scenario.starting_year,
        "F": lines.evolving.future.fishing.tolist(),
        "policy": policy_text(lines),
        "yield": lines.measure,
        "genetic_cv": scenario.forecast.genetic_cv,
        "b_lim": lines.b_lim,
        **_line_json(lines, lines.evolving, next(expected, None)),
        **({"evolving": _line_json(lines, lines.evolving)} if lines.expected else {}),
        "held": _line_json(lines, lines.held),
        "half_cv": _line_json(lines, lines.slower),
        "double_cv": _line_json(lines, lines.faster),
        "others": [
            {"name": line.name, **_line_json(lines, line, next(expected, None))}
            for line in lines.others
        ],
        "evolution": {name: _effect_json(lines, name) for name in ("stock", "catch")},
        "w": later and later.w,
        "years_to_halfway": later and later.halfway,
        "years_to_recover": later
        and {"stock": later.biomass_recovery, "strategy": later.strategy_recovery},
    }
    discards = terms.scenario.model.has_landings and not terms.landed
    notes = (
        *_evolution_notes(lines),
        *(_long_run_notes(lines, later) if later else ["Looking beyond the horizon…"]),
        *_limit_note(lines, terms),
        *["The catch includes discards."] * discards,
    )
    facts = _facts(lines)
    return Sheet(
        _headline(lines),
        facts,
        notes,
        summary=summary,
        cautions=tuple(_cautions(lines)),
        tables=_tables(lines),
        key_names=tuple(name for name, _ in facts if "interval" not in name),
    )
