"""Words that several pages share, most of them for uncertain numbers."""

import math

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.results import Estimate

Facts = tuple[tuple[str, str], ...]


def with_uncertainty(value: float, uncertainty: float) -> str:
    """A value with no more digits than it has."""
    decimals = max(0, -math.floor(math.log10(uncertainty) + 1e-9))
    rounded_up = math.ceil(uncertainty * 10**decimals - 1e-9) / 10**decimals
    return f"{value:.{decimals}f} ± {rounded_up:.{decimals}f}"


def estimate_text(estimate: Estimate) -> str:
    if not estimate.sign:
        return "undecided"
    if estimate.error < 0.005 * abs(estimate.value):
        return f"{estimate.value:.3g}"
    return f"{estimate.value:.2g} ± {estimate.error:.1g}"


def no_f_msy(cause: str) -> str:
    return f"On this basis no F gives a best sustainable yield (there is no F_MSY): {cause}."


def percentiles_json(values: Floats) -> dict[str, object]:
    """From the rows of the 5th, 50th and 95th."""
    return dict(zip(("p05", "p50", "p95"), values.tolist(), strict=True))


def p_text(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"{p:.3f}" if p < 0.1 else f"{p:.2f}"
