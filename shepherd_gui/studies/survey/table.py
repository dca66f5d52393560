"""A survey as one flat row for each stock."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from shepherd_gui.engine.change.pairs import LEVEL
from shepherd_gui.figures.spec import Table
from shepherd_gui.model.number_text import rounded, signed
from shepherd_gui.studies.wording import p_text

Row = Mapping[str, Any]


class _Column(NamedTuple):
    key: str
    path: str
    heading: str = ""  # without one, it is in the files alone


_COLUMNS = [
    _Column(*entry)
    for entry in (
        ("name", "name", "Stock"),
        ("label", "label", "Name"),
        ("group", "group", "Group"),
        ("pairs", "pairs", "Pairs"),
        ("first_year", "years.0"),
        ("last_year", "years.1"),
        ("a", "fits.shepherd.parameters.a"),
        ("K", "fits.shepherd.parameters.K"),
        ("c", "c.value", "c"),
        ("c_low", "c.low", "c from"),
        ("c_high", "c.high", "c to"),
        ("sigma", "fits.shepherd.sigma"),
        ("aic_shepherd", "fits.shepherd.aic"),
        ("aic_beverton_holt", "fits.beverton-holt.aic"),
        ("aic_ricker", "fits.ricker.aic"),
        ("aic_segmented", "fits.segmented.aic"),
        ("step_year", "step.year", "Step"),
        ("step_parameter", "step.parameter", "In"),
        ("step_p", "step.p", "p"),
        ("step_q", "step.q", "q"),
        ("step_power", "step.power"),
        ("drift_statistic", "drift.statistic"),
        ("drift_p", "drift.p", "Drift p"),
        ("drift_q", "drift.q", "Drift q"),
        ("f_now", "f_now", "F now"),
        ("f_msy", "advice.f_msy", "F_MSY"),
        *((key, f"advice.{key}") for key in ("f_p05", "f_lim", "msy", "b_msy", "b_lim")),
        ("b_trigger", "advice.b_trigger"),
        ("advised_catch", "advice.advised.catch"),
        ("status_year", "status.year"),
        ("f_ratio", "status.f_ratio", "F/F_MSY"),
        ("stock_ratio", "status.stock_ratio", "S/B_MSY"),
        ("gradient", "selection.gradient", "Selection g"),
        ("gradient_low", "selection.gradient_low"),
        ("gradient_high", "selection.gradient_high"),
        ("direction", "selection.direction", "Direction"),
        ("basis", "advice.basis.text"),
    )
]


def value_at(row: Row, path: str) -> Any:
    """None below a part that the stock lacks."""
    value: Any = row
    for key in path.split("."):
        if value is None:
            return None
        value = value[int(key)] if key.isdigit() else value.get(key)
    return value


def remarks(row: Row) -> str:
    absent = (f"No {part}: {cause.removesuffix('.')}." for part, cause in row["absent"].items())
    return " ".join([*absent, *(each["text"] for each in row["cautions"]), *row["warnings"]])


def flat_columns(rows: Sequence[Row]) -> dict[str, list[Any]]:
    columns = {each.key: [value_at(row, each.path) for row in rows] for each in _COLUMNS}
    return columns | {"remarks": list(map(remarks, rows))}


def _text(key: str, value: Any, row: Row) -> str:
    if value is None:
        return "open" * (key in ("c_low", "c_high") and row["c"] is not None)
    if not isinstance(value, float):
        return str(value)
    return (p_text if key[-2:] in ("_p", "_q") else signed if key == "gradient" else rounded)(value)


def shown_table(rows: Sequence[Row], selected: str) -> Table:
    """The main columns, less those that no stock has."""
    every = flat_columns(rows)
    whole = Table("Stocks", tuple(every), (), "stocks", tuple(zip(*every.values(), strict=True)))
    for key in ("step_year", "step_parameter"):  # every series has a best step, even by chance
        pairs = zip(every[key], every["step_p"], strict=True)
        every[key] = [value if p is not None and p <= LEVEL else None for value, p in pairs]
    kept = [
        column
        for column in _COLUMNS
        if column.key == "name"
        or (column.heading and any(value not in (None, "") for value in every[column.key]))
    ]
    values = tuple(zip(*(every[column.key] for column in kept), strict=True))
    texts = tuple(
        tuple(_text(column.key, value, row) for column, value in zip(kept, cells, strict=True))
        for row, cells in zip(rows, values, strict=True)
    )
    return Table(
        "The stocks",
        tuple(column.heading for column in kept),
        texts,
        "stocks",
        values,
        remarks=tuple(every["remarks"]),
        picked=selected,
        whole=whole,
    )
