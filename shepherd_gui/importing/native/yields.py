"""A program's own spawning output and catches, put as the weights and shares that give them."""

import numpy as np

from shepherd_gui.engine.arrays import Floats

_MOST_PER_WEIGHT = 2.0  # beyond it, what a fish spawns cannot be its own weight


def ratio(part: Floats, whole: Floats, otherwise: Floats | float = 0.0) -> Floats:
    return np.where(whole > 0, part / np.where(whole > 0, whole, 1), otherwise)


def weight_and_maturity(output: Floats, weight: Floats) -> dict[str, Floats]:
    """Two tables whose product is the `output` of a fish, with no maturity above 1."""
    if (most := ratio(output, weight).max()) > _MOST_PER_WEIGHT:
        weight = weight * most
    weight = np.maximum(weight, output)
    return {"weight": weight, "maturity": ratio(output, weight)}


def catch_tables(
    tables: dict[str, Floats], catch: Floats, landings: Floats, share: Floats, otherwise: Floats
) -> dict[str, Floats]:
    """What makes Baranov's equation on N, F and M give this catch and these landings, by weight.

    `share` is the part landed by number, and `otherwise` the weight of fish that are not caught.
    """
    total = tables["fishing"] + tables["mortality"]
    caught = tables["numbers"] * ratio(tables["fishing"], total) * -np.expm1(-total)
    weight = ratio(catch, caught, otherwise)
    if (landings >= catch * (1 - 1e-5)).all():
        return {"catch_weight": weight}
    return {
        "catch_weight": weight,
        "landed_share": share.clip(0, 1),
        "landings_weight": ratio(landings, caught * share, weight),
    }
