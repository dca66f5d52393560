"""A forecast in words and in JSON."""

from typing import Any

import numpy as np

from shepherd_gui.figures.forecast import Line, Timelines
from shepherd_gui.model.number_text import rounded, signed
from shepherd_gui.studies.fishery.long_run import (
    MEANINGFUL_DENSITY,
    RECOVERED,
    YEARS_FOLLOWED,
    LongRun,
)
from shepherd_gui.studies.sheet import Caution, Sheet, Table
from shepherd_gui.studies.wording import percentiles_json


def _end(line: Line) -> int:
    return line.future.fishing.size - 1 if line.stop is None else line.stop


def _late_years(end: int) -> slice:
    """An even number of them where possible, so that a cycle's phase does not pass for a change."""
    return slice(end + 1 - max(1, min(end // 10 * 2, 200)), end + 1)


def _effect(lines: Timelines, line: Line, name: str) -> float | None:
    """Of evolution on the stock or the catch, as a share, in the last years of both lines."""
    years = _late_years(min(_end(line), _end(lines.held)))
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


def _headline(lines: Timelines) -> str:
    future, end, model = lines.evolving.future, _end(lines.evolving), lines.scenario.model
    by = _year(lines, end)
    if future.density[end] < 1e-6 * future.density[0]:
        return f"In this model the stock has collapsed by {by}."
    if not model.has_strategy:
        first, last = (rounded(future.stock[1, year], 3, model.units.biomass) for year in (0, end))
        return (
            f"In this model the spawning stock goes from {first} to {last} by {by}. This curve "
            "has no strategy, so nothing evolves."
        )
    first, last = future.strategy[1, 0], future.strategy[1, end]
    text = (
        f"In this model u moves from {first:.4g} to {last:.4g} by {by} "
        f"({_percent(last / first - 1)})."
    )
    effects = [
        f"the {title} by {_percent(effect)}"
        for name, title in (("catch", "catch"), ("stock", "spawning stock"))
        if (effect := _effect(lines, lines.evolving, name)) is not None
    ]
    return text + (f" That changes {' and '.join(effects)}." if effects else "")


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


def _limit_note(lines: Timelines) -> list[str]:
    if not lines.b_lim:
        return ["For the chance of being below B_lim, enter one."]
    scenario, end = lines.scenario, _end(lines.evolving)
    suggested = "" if scenario.risk.b_lim else ", suggested"
    limit = f"B_lim ({rounded(lines.b_lim, 3, scenario.model.units.biomass)}{suggested})"
    chances = lines.evolving.future.below_limit[: end + 1]
    if scenario.model.noise and scenario.model.noise.sigma:
        worst = int(chances.argmax())
        return [
            f"The chance of being below {limit} is {chances[-1]:.0%} in {_year(lines, end)}, and "
            f"highest in {_year(lines, worst)}, at {chances[worst]:.0%}."
        ]
    return [
        f"With every year average, the stock is below {limit} in {int(chances.sum()):,} of "
        f"{chances.size:,} years. Switch on the noise for the chance of it."
    ]


def _cautions(lines: Timelines) -> list[Caution]:
    scenario, cautions = lines.scenario, []
    stops = [
        line.stop for line in (lines.evolving, lines.held, *lines.others) if line.stop is not None
    ]
    if stops:
        limit = (
            "twice the largest observed" if scenario.largest_stock else f"{MEANINGFUL_DENSITY:g} K"
        )
        text = (
            f"From {_year(lines, min(stops))} the model means nothing: the stock passes {limit}, "
            "or u its limits, so the line stops."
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


def _table(lines: Timelines) -> tuple[Table, ...]:
    scenario, end, unit = (
        lines.scenario,
        lines.scenario.forecast.years,
        lines.scenario.model.units.biomass,
    )
    cv, evolves = scenario.forecast.genetic_cv, scenario.model.has_strategy
    named = [(f"Genetic CV {cv:g}" if evolves else "This policy", lines.evolving)]
    if evolves and cv:
        named += [
            (f"Half: {cv / 2:g}", lines.slower),
            (f"Double: {2 * cv:g}", lines.faster),
            ("u held", lines.held),
        ]
    named += [(line.name, line) for line in lines.others]

    def cells(line: Line) -> tuple[str, ...]:
        if line.stop is not None:
            return "–", f"out of range from {_year(lines, line.stop)}", "–"
        amounts = (
            rounded(values[1, _late_years(end)].mean(), 3, unit)
            for values in (line.future.stock, line.future.catch)
        )
        return f"{line.future.strategy[1, -1]:.4g}" if evolves else "–", *amounts

    span = _late_years(end)
    when = "" if span.start == end else f", mean of the last {end + 1 - span.start} years"
    headings = "", f"u in {_year(lines, end)}", f"Spawning stock{when}", "Catch"
    return (
        Table(
            "The forecast at its horizon",
            headings,
            tuple((name, *cells(line)) for name, line in named),
        ),
    )


def _line_json(lines: Timelines, line: Line) -> dict[str, Any]:
    future = line.future
    return {
        "strategy": percentiles_json(future.strategy)
        if lines.scenario.model.has_strategy
        else None,
        "stock": percentiles_json(future.stock),
        "catch": percentiles_json(future.catch),
        "below_b_lim": future.below_limit.tolist() if lines.b_lim else None,
        "out_of_range_from": line.stop,
    }


def describe(lines: Timelines, later: LongRun | None) -> Sheet:
    """`later` is None while it is still being worked out."""
    scenario = lines.scenario
    summary = {
        "years": np.arange(scenario.forecast.years + 1).tolist(),
        "first_year": scenario.starting_year,
        "F": lines.evolving.future.fishing.tolist(),
        "genetic_cv": scenario.forecast.genetic_cv,
        "b_lim": lines.b_lim,
        **_line_json(lines, lines.evolving),
        "held": _line_json(lines, lines.held),
        "half_cv": _line_json(lines, lines.slower),
        "double_cv": _line_json(lines, lines.faster),
        "others": [{"name": line.name, **_line_json(lines, line)} for line in lines.others],
        "w": later and later.w,
        "years_to_halfway": later and later.halfway,
        "years_to_recover": later
        and {"stock": later.biomass_recovery, "strategy": later.strategy_recovery},
    }
    notes = (
        *(_long_run_notes(lines, later) if later else ["Looking beyond the horizon…"]),
        *_limit_note(lines),
    )
    return Sheet(
        _headline(lines),
        (),
        notes,
        summary=summary,
        cautions=tuple(_cautions(lines)),
        tables=_table(lines),
    )
