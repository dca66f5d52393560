"""A first look at a table: where its headings are, what its columns hold, and what form it has."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, pairwise

from shepherd_gui.importing.formats.cells import (
    Cell,
    age_of,
    cell_text,
    column_letter,
    is_blank,
    is_missing,
    is_number,
    key_of,
    readings,
    year_of,
)
from shepherd_gui.importing.formats.limits import watched
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.options import ROLE_NAMES, Form, ImportOptions
from shepherd_gui.importing.tables.headings import series_columns, series_heading, words_of
from shepherd_gui.importing.tables.non_data import is_data_row
from shepherd_gui.model.base import did_you_mean
from shepherd_gui.model.field_data import MAX_OBSERVATIONS
from shepherd_gui.model.problems import InputError

SURVIVAL_ROLES = (
    "survival",
    "death_share",
    "mortality",
    "total_mortality",
    "survivorship",
    "count",
)
_HEADINGS = {
    "age": "age ages x xage ageclass agegroup class stage ageyears ageyr agex wr",
    "year": "year years yr yearclass cohort broodyear season time t",
    "survival": (
        "survival survivalrate survivalprobability annualsurvival survivalsx surv sx s si px p gx"
    ),
    "survivorship": "lx l survivorship survivorshiplx",
    "count": "n nx number numbers count counts headcount survivors alive numberalive abundance ax",
    "death_share": "qx q mortalityqx probabilityofdeath",
    "mortality": "mortality mortalityrate naturalmortality natmor natmort",
    "total_mortality": "z zx totalmortality",
    "fishing": "fishingmortality fishing",
    "fecundity": (
        "fecundity fertility bx b bi births birthrate eggs offspring maternity fec fecunditymx "
        "fecunditybx"
    ),
    "duration": "duration yearsinstage stageduration",
    "catch_weight": "catchweight catchwt weca",
    "weight": "weight wt w wx meanweight stockweight mass west",
    "maturity": "maturity mature mat matprop proportionmature",
    "selectivity": "selectivity sel selection",
    "stock": (
        "stock ssb spawners spawner spawningstock spawningbiomass spawningstockbiomass "
        "escapement parents adults stocksize"
    ),
    "recruits": "recruits recruit recruitment rec r return returns",
}
_ROLE_OF = {key: role for role, keys in _HEADINGS.items() for key in keys.split()}
# m and f mean fecundity to a demographer and mortality to a fisheries scientist.
_TWO_FACED = {"m": "mortality", "mx": "mortality", "f": "fishing", "fx": "fishing"}
_UNITS = re.compile(
    r"kg|g|grams?|t|pct|percent|per|year|yr|annual|female|head|eggs|rate|at|age|in|mean"
)
_HEADER_SEARCH = 60
# In a long table, the column of values and the one that says what each is.
VALUE_HEADINGS = "data", "value", "tsvalue", "estimate"
QUANTITY_HEADINGS = (
    "slot",
    "qname",
    "tsid",
    "quantity",
    "variable",
    "parameter",
    "metric",
    "type",
    "name",
)


@dataclass(frozen=True)
class Survey:
    table: Table
    header: int | None
    body: list[int]  # the rows below it that hold anything
    roles: dict[str, int]
    form: Form | None

    def heading(self, column: int) -> str:
        text = "" if self.header is None else cell_text(self.table.rows[self.header][column])
        return text or f"column {column_letter(column)}"

    @cached_property
    def columns(self) -> list[int]:
        """Those with anything in the body."""
        rows = self.table.rows
        return [c for c in range(self.table.width) if any(rows[r][c] != "" for r in self.body)]

    @cached_property
    def data_rows(self) -> list[int]:
        rows = self.table.rows
        return [r for r in watched(self.body, "Finding the numbers") if is_data_row(rows[r])]


def _key(heading: Cell) -> str:
    """The known name in a heading, which may also have units; otherwise all of it."""
    key = key_of(heading)
    if key in _ROLE_OF or key in _TWO_FACED or is_number(heading):
        return key
    words = words_of(re.sub(r"[(\[].*?[)\]]", " ", cell_text(heading)))
    bare = "".join(words[:1] + [word for word in words[1:] if not _UNITS.fullmatch(word)])
    return bare if bare in _ROLE_OF or bare in _TWO_FACED else key


def run_of(labels: list[int | None]) -> list[int]:
    """The positions of the labels, if there are several and they rise or fall in order."""
    found = [(i, label) for i, label in enumerate(labels) if label is not None]
    steps = [b[1] - a[1] for a, b in pairwise(found)]
    regular = (
        steps
        and (min(steps) > 0 or max(steps) < 0)
        and 2 * sum(abs(s) == 1 for s in steps) > len(steps)
    )
    return [i for i, _ in found] if regular else []


def _labelled_columns(row: list[Cell]) -> list[int]:
    """Columns headed by a run of ages or years, with a cell to spare for the row labels."""
    first = next(i for i, cell in enumerate(row) if cell != "")
    if first == 0 and (is_number(row[0]) or age_of(row[0]) is not None) and row[-1] != "":
        return []
    runs = [run_of([read(cell) for cell in row]) for read in (age_of, year_of)]
    best = max(runs, key=len)
    return (
        best
        if len(best) >= sum(map(is_number, row)) and 2 * len(best) >= sum(c != "" for c in row)
        else []
    )


def _tops_a_matrix(table: Table, used: list[int], index: int) -> bool:
    """Births of 0, 1, 2 look like ages, but they begin a square of numbers with named rows."""
    row = [cell for cell in table.rows[index] if cell != ""]
    if (
        is_number(row[0])
        or _key(row[0]) in ("age", "ages", "year")
        or not all(map(is_number, row[1:]))
    ):
        return False
    rest = (table.rows[i] for i in used[: _HEADER_SEARCH + 4 * len(row)] if i >= index)
    below = list(islice(filter(is_data_row, rest), len(row)))
    start = table.rows[index].index(row[0])
    named = not any(is_number(each[start]) or year_of(each[start]) for each in below)
    return named and len(below) == len(row) - 1


def _find_header(table: Table, used: list[int], options: ImportOptions) -> int | None:
    named = {key_of(column) for _, column in options.columns if len(column) > 2}

    def score(index: int) -> int:
        row = table.rows[index]
        if (
            sum(
                isinstance(cell, str) and "." in cell[1:-2] and is_number(cell) and cell[-1] != "0"
                for cell in row[:4]
            )
            > 1
        ):
            return 0  # measurements
        labelled = len(_labelled_columns(row))
        labelled = 0 if labelled and _tops_a_matrix(table, used, index) else labelled
        if not labelled and any(map(is_number, row)):
            return 0
        known = {
            key
            for key, cell in zip(map(_key, row), row, strict=True)
            if key in _ROLE_OF
            or key in _TWO_FACED
            or key in named
            or (not is_number(cell) and series_heading(cell))
        }
        return labelled + len(known)

    best = max(used[:_HEADER_SEARCH], key=score)
    if score(best) >= 2 and best != used[-1]:
        return best
    # Unknown headings: the last row of words before the numbers begin.
    header = None
    for index in watched(used, "Looking for headings"):
        filled = [cell for cell in table.rows[index] if cell != ""]
        numbers = sum(is_number(cell) or is_missing(cell) for cell in filled)
        if numbers >= 2 or (numbers and header is not None and any(map(is_number, filled))):
            break
        header = index if len(filled) >= 2 else header
    return header


def guess_roles(headings: list[Cell]) -> dict[str, int]:
    keys = list(map(_key, headings))
    roles: dict[str, int] = {}
    for column, key in enumerate(keys):
        if key in _ROLE_OF and (_ROLE_OF[key] not in roles or key in ("gx", "px")):
            roles[_ROLE_OF[key]] = column
    for role, (column, _) in series_columns(headings).items():
        if role in ("year", "stock", "recruits") and (
            column not in roles.values() or role in roles
        ):
            roles[role] = column
    if {"year", "age"} <= roles.keys() and (values := [k for k in keys if k in VALUE_HEADINGS]):
        roles.setdefault("count", keys.index(values[0]))
    if "recruits" in roles and "stock" not in roles and "s" in keys:
        roles["stock"] = roles.pop("survival")
    for key in ("mx", "fx", "f", "m"):
        if key in keys:
            breeds = "fecundity" in roles or {"weight", "maturity"} <= roles.keys()
            lone_mortality = key == "m" and not roles.keys() & set(SURVIVAL_ROLES)
            role = (
                _TWO_FACED[key]
                if (breeds and key != "mx") or lone_mortality or "fecundity" in roles
                else "fecundity"
            )
            roles.setdefault(role, keys.index(key))
    return roles


def _column_named(name: str, headings: list[Cell], width: int) -> int:
    texts = [cell_text(heading) for heading in headings]
    for spelled in (str, str.lower, key_of):
        matches = [
            c for c, text in enumerate(texts) if text and spelled(text) == spelled(name.strip())
        ]
        if len(matches) > 1:
            letters = " and ".join(map(column_letter, matches))
            raise InputError(
                f'columns {letters} are both headed "{name}"; name one by its letter, as '
                f"${column_letter(matches[0])}"
            )
        if matches and name[:1] != "$":
            return matches[0]
    letters_of = [column_letter(column) for column in range(width)]
    if name.removeprefix("$") in letters_of and (name[0] == "$" or not any(texts)):
        return letters_of.index(name.removeprefix("$"))
    raise InputError(
        f'has no column "{name}"; '
        f"{did_you_mean(name, filter(None, texts) if any(texts) else letters_of)}"
    )


def _guess_form(survey: Survey) -> Form | None:
    roles, rows = survey.roles.keys(), survey.table.rows
    if {"stock", "recruits"} <= roles:
        return "stock-recruit"
    if {"year", "age", "count"} <= roles:
        return "numbers-at-age"
    if roles & set(SURVIVAL_ROLES) and roles & {"age", "fecundity", "maturity"}:
        return "life-table"
    numeric = [c for c in survey.columns if any(is_number(rows[r][c]) for r in survey.body)]
    if survey.header is not None and _labelled_columns(rows[survey.header]) and numeric:
        down = (rows[r][numeric[0]] for r in survey.data_rows)
        if "year" in roles or any(map(year_of, chain(rows[survey.header], down))):
            return "numbers-at-age"
    if "year" in roles:
        return "series" if len(numeric) == 2 else None
    body = survey.data_rows
    if len(body) < 2 or len(numeric) - len(body) not in (0, 1):
        return None
    cells = (rows[r][c] for r in body for c in numeric)
    zeros = any(cell == "" or readings(cell).get(".") == 0 for cell in cells)
    return "matrix" if zeros or len(body) == 2 else None


def _holds_years(cells: list[Cell]) -> bool:
    return 2 * len(run_of([year_of(cell) for cell in cells])) > max(len(cells), 4)


def survey_table(table: Table, options: ImportOptions) -> Survey:
    rows = watched(table.rows, "Looking for headings")
    used = [i for i, row in enumerate(rows) if not is_blank(row)]
    if not used:
        raise InputError("is empty")
    header = _find_header(table, used, options)
    headings = [] if header is None else table.rows[header]
    body = used if header is None else used[used.index(header) + 1 :]
    roles = guess_roles(headings)
    if (
        "year" not in roles
        and 0 not in roles.values()
        and _holds_years([table.rows[i][0] for i in body[:MAX_OBSERVATIONS]])
    ):
        roles["year"] = 0  # R writes years as row names, with no heading
    for role, name in options.columns:
        if role and role not in ROLE_NAMES:
            raise InputError(
                f'"{role}" is not a role of a column; {did_you_mean(role, ROLE_NAMES)}'
            )
        column = _column_named(name, headings, table.width)
        # A survival column that the user picks stands in place of any that was guessed.
        rivals = SURVIVAL_ROLES if role in SURVIVAL_ROLES else (role,)
        roles = {r: c for r, c in roles.items() if c != column and r not in rivals}
        roles |= {role: column} if role else {}
    draft = Survey(table, header, body, roles, None)
    return Survey(table, header, body, roles, options.form or _guess_form(draft))
