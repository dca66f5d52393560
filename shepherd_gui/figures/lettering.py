"""How symbols and numbers are set in type."""

import html
import math
import re
from collections.abc import Callable, Sequence

# Only our own symbols, so that an underscore in a user's name stays an underscore.
_SYMBOL = re.compile(
    r"\b([FBλΔIre])_(MSY|lim|crash|max|trigger|peak|pa|p05|p50|vv|uu|v|[LH][01]?|b)\b"
    r"|\b(R)(0)\b|\b(F)(0\.1\b|\d\d?(?:\.\d+)?%)"
)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def runs(text: str) -> list[tuple[str, bool]]:
    """The text in pieces, each with whether it is a subscript."""
    pieces, start = [], 0
    for found in _SYMBOL.finditer(text):
        base, subscript = filter(None, found.groups())
        pieces += [(text[start : found.start()] + base, False), (subscript, True)]
        start = found.end()
    return [*pieces, (text[start:], False)]


def as_html(text: str) -> str:
    return "".join(
        f"<sub>{piece}</sub>" if low else html.escape(piece) for piece, low in runs(text)
    )


def halves(text: str, measure: Callable[[str], float]) -> list[str]:
    """Two lines as nearly even as its words allow."""
    words = text.split()
    pairs = ([" ".join(words[:i]), " ".join(words[i:])] for i in range(1, len(words)))
    return min(pairs, key=lambda pair: max(map(measure, pair)), default=[text])


def tick_values(limits: tuple[float, float], most: int) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten, in at most `most` intervals."""
    low, high = limits
    least = (high - low) / max(most, 1)
    if not 1e-300 < least < 1e300:
        return [low]
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= least * (1 - 1e-9))
    values = [step * i for i in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return values if len(values) > 1 or most > 8 else tick_values(limits, most + 1)


def tick_texts(values: Sequence[float]) -> list[str]:
    """Round numbers without the rounding errors of their spacing."""
    largest = max(map(abs, values), default=0.0)

    def text(value: float) -> str:
        if abs(value) <= 1e-10 * largest:
            return "0"
        if 2e-4 <= largest < 1e6:
            decimals = f"{value:,.11f}" if largest >= 1e4 else f"{value:.11f}"
            return decimals[: decimals.index(".") + 9].rstrip("0").rstrip(".")
        mantissa, power = f"{value:.5e}".split("e")
        return f"{float(mantissa):g}×10{str(int(power)).translate(_RAISED)}"

    return [text(float(f"{value:.10g}")).replace("-", "−") for value in values]
