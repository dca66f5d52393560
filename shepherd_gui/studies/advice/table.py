"""The catch options as a table, and typing into it."""

import math

from shepherd_gui.figures.spec import Table, with_unit
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.fishery.advice import MAX_OPTIONS
from shepherd_gui.model.number_text import quantity_at, rounded, typed_number
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.advice.options import Option, Outlook
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet

KEY = "options"
_TYPED_COLUMNS = {1: "F", 2: "catch"}


def _whole(value: float) -> str:
    """Tonnes are quoted whole, as a working group does; small amounts keep four digits."""
    return rounded(value, max(4, int(math.log10(max(value, 1))) + 1))


def options_table(terms: Terms, found: Outlook) -> Table:
    model, year, own = terms.scenario.model, found.year, len(terms.scenario.advice.options)
    amounts = {"catch": "Catch", "landings": "Landings"}
    amounts |= {"stock": f"Stock {year}", "stock_next": f"Stock {year + 1}"}
    if not model.has_landings:
        del amounts["landings"]

    def values(option: Option) -> tuple[str | float | None, ...]:
        change = option.change(found.interim)
        numbers = (getattr(option.outcome, name, None) for name in ("F", *amounts))
        return option.name, *numbers, None if change is None else 100 * change

    def texts(option: Option) -> tuple[str, ...]:
        if option.outcome is None:
            return option.name, "–", "not reached", *["–"] * len(amounts)
        change = option.change(found.interim)
        percent = "–" if change is None else f"{round(100 * change):+d}".replace("-", "−")
        sizes = (_whole(getattr(option.outcome, name)) for name in amounts)
        return option.name, rounded(option.outcome.F), *sizes, percent

    sized = (with_unit(name, model.units.biomass) for name in amounts.values())
    count = len(found.options)
    return Table(
        f"Catch options for {year}",
        ("Option", "F", *sized, "Change in catch (%)"),
        tuple(map(texts, found.options)),
        KEY,
        tuple(map(values, found.options)),
        typed_rows=range(count - own, count + (own < MAX_OPTIONS)),
        typed_columns=tuple(_TYPED_COLUMNS),
        remarks=tuple(option.reason for option in found.options),
        prompt="Your own: type F or catch",
    )


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    """A value makes its row that option, and an empty cell removes the row."""
    if gesture.action != "type" or sheet.worksheet is None or gesture.cell is None:
        return None
    row, column = gesture.cell
    options = [option.plain() for option in scenario.advice.options]
    key, index = _TYPED_COLUMNS[column], row - sheet.worksheet.typed_rows.start
    quantity = quantity_at((key,), scenario.model.units.plain())
    values = [typed_number(line, quantity) for line in gesture.text.splitlines() if line.strip()]
    options[index : index + max(len(values), 1)] = [{key: value} for value in values]
    edit = Edit({("advice", "options"): options}, "Change the catch options")
    try:
        scenario.changed(edit.changes)
    except InputError as error:
        raise InputError(f"The option's {key} {error.problems[0].cause}.") from None
    return edit
