"""Numbers as people type them, and as Shepherd prints them. Each printed form reads back."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from shepherd_gui.model.problems import KeyPath, Unusable

_SIGNS = str.maketrans("−–’٫٬％٪", "--'.'%%")
_RAISED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_NUMBER = re.compile(
    r"(?P<sign>[+-]?)(?P<digits>[.,]?\d(?:[\d.,']| (?=\d))*)"
    r"(?:(?:[eE]| ?[×x*·] ?10\^)(?P<power>[+-]?\d{1,4}))? ?(?P<unit>%|[^\W\d_].*)?"
)
_UNGROUPED = re.compile(r"(\d*)[.,]?(\d*)")
# Groups of three, or India's of two; then the other mark, if there are decimals.
_GROUPED = re.compile(
    r"(?P<whole>(?!0)\d{1,3}(?:,\d\d)*(?P<gap>[.,' ])\d{3}(?:(?P=gap)\d{3})*)"
    r"(?:(?!(?P=gap))[.,](?P<part>\d*))?"
)
_TWO_WAYS = re.compile(r"(?!0)\d{1,3}([.,])\d{3}")
_SAME_UNITS = {"tonne": "t", "tonnes": "t", "year": "years", "thousand": "thousands"}


@dataclass(frozen=True)
class Quantity:
    """What a field holds, as far as that decides how its text is read."""

    thousands: str = ""  # the marks that stand for thousands where text reads two ways
    unit: str = ""  # the scenario's, which may follow the number
    usual_unit: str = ""  # what may follow it if the scenario names none
    has_percent: bool = False  # whether 5 % is 0.05


RATE = Quantity(has_percent=True)
AMOUNT = Quantity(",")  # not the point, as Shepherd itself prints amounts such as 1.234
COUNT = Quantity(",.")
_YEARS = Quantity(",.", "years")
_MASSES = "b_lim", "b_trigger", "interim_catch", "catch", "K", "quota", "initial"
_QUANTITIES = {
    **dict.fromkeys(("divisor", "N", "horizon"), AMOUNT),
    **dict.fromkeys(("runs", "points", "seed", "resource_units", "year", "from_year"), COUNT),
    **dict.fromkeys(("years", "series_steps", "recent_years", "shift", "lag"), _YEARS),
    "period": Quantity("", "years"),
}


def quantity_at(path: KeyPath, units: Mapping[str, Any] | None = None) -> Quantity:
    """Of the value at this place in a scenario, whose model has these `units`."""
    key, units = str(path[-1]), units or {}
    if key in _MASSES:
        return Quantity(",", units.get("biomass", ""), "t")
    if key == "recruits":
        return Quantity(",", units.get("numbers", ""))
    return _QUANTITIES.get(key, RATE)


def _parts(text: str, quantity: Quantity) -> re.Match[str] | None:
    text = " ".join(text.split())
    # A unit such as "1000 t" would pass for more digits.
    if not quantity.unit.isdecimal():
        text = text.removesuffix(f" {quantity.unit}")
    text = text.translate(_SIGNS)
    text = re.sub("10([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda m: "10^" + m[1].translate(_RAISED), text)
    text = re.sub(r"^([+-]?)10\^", r"\g<1>1×10^", text)
    return _NUMBER.fullmatch(text)


def typed_number(text: str, quantity: Quantity = RATE) -> float | str:
    """With either decimal mark, and any thousands mark, power of ten, percent sign or unit.

    Other text comes back for validation to name.
    """
    text, parts = text.strip(), _parts(text, quantity)
    if parts is None:
        return text
    digits, power, unit = parts["digits"], int(parts["power"] or 0), parts["unit"]
    two_ways = not parts["power"] and _TWO_WAYS.fullmatch(digits)
    ungrouped = _UNGROUPED.fullmatch(digits)
    if ungrouped and not (two_ways and two_ways[1] in quantity.thousands):
        whole, part = ungrouped.groups()
    elif grouped := _GROUPED.fullmatch(digits):
        whole, part = re.sub(r"\D", "", grouped["whole"]), grouped["part"] or ""
    else:
        return text
    own = quantity.unit or quantity.usual_unit
    if unit == "%" and quantity.has_percent:
        power -= 2
    elif unit and _SAME_UNITS.get(unit, unit) != _SAME_UNITS.get(own, own):
        wanted = f"in {quantity.unit}" if quantity.unit else "a number without a unit"
        return Unusable(text, f"must be {wanted}, not {text[:40]!r}")
    return float(f"{parts['sign']}0{whole}.{part}e{power}")


def reading(text: str, quantity: Quantity = RATE) -> str:
    """The plain number that text is taken for, if it could be taken for another."""
    parts, value = _parts(text, quantity), typed_number(text, quantity)
    if parts is None or isinstance(value, str):
        return ""
    two_ways = not parts["power"] and _TWO_WAYS.fullmatch(parts["digits"])
    # A rate with a point is what Shepherd prints, and nobody's thousands.
    doubtful = two_ways and (quantity.thousands or two_ways[1] == ",")
    return number_text(value) if doubtful or parts["unit"] == "%" else ""


def plain_text(text: str, quantity: Quantity = RATE) -> str:
    """A number as it was understood. Other text stays as it is."""
    value = typed_number(text, quantity)
    return value if isinstance(value, str) else number_text(value)


def quantity_among(texts: list[str]) -> Quantity:
    """Cells that were copied together share a decimal mark, so the other one is thousands."""
    marks = set()
    for text in texts:
        parts = _parts(text, RATE)
        if parts and _UNGROUPED.fullmatch(digits := parts["digits"]):
            marks |= set() if _TWO_WAYS.fullmatch(digits) else {*digits} & {*".,"}
    return replace(RATE, thousands=",.".replace(marks.pop(), "")) if len(marks) == 1 else RATE


def number_text(value: float | None) -> str:
    """The shortest text that reads back as the same number."""
    return "" if value is None else repr(value).removesuffix(".0")


def rounded(value: float | None, digits: int = 3, unit: str = "") -> str:
    """For reading: significant digits, thousands marked, and no exponent at ordinary sizes."""
    if value is None or not math.isfinite(value):
        return "none"
    text = f"{value:.{digits}g}"
    if 10 ** (digits - 1) <= abs(value) < 1e13:
        text = f"{float(text):,.0f}"
    return f"{text.replace('-', '−')} {unit}".rstrip()


def brief_text(value: float | None) -> str:
    """For a field: at most six digits, which read back as nearly the same number."""
    return (
        ""
        if value is None
        else number_text(float(value) if value % 1 == 0 else float(f"{value:.6g}"))
    )


def signed(value: float, unit: str = "") -> str:
    return ("+" if value > 0 else "") + rounded(value, 2, unit)
