"""Numbers as people type them."""

import math
import re

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)


def typed_number(text: str) -> float | str:
    """Either decimal mark and no group separators. Other text comes back for validation to name."""
    text = text.strip().replace("−", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else text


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
