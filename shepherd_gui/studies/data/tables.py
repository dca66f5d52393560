"""A scenario's yearly data and its imported files, as tables."""

from collections.abc import Mapping, Sequence

from shepherd_gui.figures.fishery.reference import fishing_name
from shepherd_gui.figures.spec import Table, with_unit
from shepherd_gui.model.evolution import SERIES_NAMES, EvolutionScenario
from shepherd_gui.model.field_data import TABLE_ROLES, ImportedTable
from shepherd_gui.model.number_text import number_text, rounded

_Columns = Mapping[str, Sequence[float | None] | None]
_MOST_CHARACTERS = 60


def _yearly(heading: str, years: Sequence[float], columns: _Columns) -> Table:
    """Columns without any value are left out."""
    kept = {name: each for name, each in columns.items() if each and set(each) != {None}}
    values = tuple(zip(years, *kept.values(), strict=True))
    rows = tuple(
        (number_text(year), *("–" if cell is None else rounded(cell, 4) for cell in cells))
        for year, *cells in values
    )
    return Table("History", (heading, *kept), rows, "history", values)


def history_table(scenario: EvolutionScenario) -> Table | None:
    """The assessment's estimates, or else whichever series there is."""
    model, units = scenario.model, scenario.model.units
    stock, recruits = with_unit("Spawning stock", units.biomass), "Recruits"
    if history := scenario.history:
        columns = {
            with_unit(f"{recruits}, age {history.first_age}", units.numbers): history.recruits,
            stock: history.stock,
            fishing_name(model): history.mean_fishing(model),
            with_unit("Catch", units.biomass): history.catch,
            with_unit("Landings", units.biomass): history.landings,
        }
        return _yearly("Year", history.years, columns)
    if pairs := scenario.stock_recruit:
        return _yearly(
            "Year of spawning" if pairs.years else "Row",
            pairs.years or range(1, len(pairs.stock) + 1),
            {stock: pairs.stock, with_unit(recruits, units.numbers): pairs.recruits},
        )
    if observed := scenario.observed:
        found = {name: getattr(observed, key) for key, name in SERIES_NAMES.items()}
        return _yearly("Year", observed.years, {k: v.values for k, v in found.items() if v})
    return None


def _opening(table: ImportedTable) -> str:
    """Its title or its headings, which say what it holds."""
    first = table.text[:2000].lstrip().partition("\n")[0]
    cells = first.split("\t" if "\t" in first else ",")
    text = ", ".join(filter(None, (cell.strip(' "\r') for cell in cells)))
    return text if len(text) <= _MOST_CHARACTERS else f"{text[: _MOST_CHARACTERS - 1]}…"


def files_table(imports: Sequence[ImportedTable]) -> Table | None:
    def size(text: str) -> str:
        lines = text.count("\n") + (not text.endswith("\n"))
        return f"{lines:,} line{'s' * (lines != 1)}"

    def role(table: ImportedTable) -> str:
        return ", ".join(TABLE_ROLES.get(key, key) for key in (table.role or "–").split(", "))

    rows = tuple((table.name, role(table), _opening(table), size(table.text)) for table in imports)
    return Table("Imported files", ("File", "Role", "Begins with", "Size"), rows) if rows else None
