"""The first two derivatives of invasion fitness in the mutant's strategy, on a cycle.

At v = u the mutant is the resident, so its derivatives in v are carried along the resident's
orbit exactly. No finite difference is taken.
"""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import kernel
from shepherd_gui.engine.kernels.layout import BASE, EXPONENT, NEWBORN_SURVIVAL
from shepherd_gui.engine.kernels.steps import (
    advance,
    births,
    crowding,
    derivatives,
    growth_rate,
    premium,
)


@kernel("UniTuple(f8, 3)(matrix, vector, f8, vector, i8, i8)")
def on_cycle(
    table: Floats, law: Floats, u: float, x: Floats, t: int, period: int
) -> tuple[float, float, float]:
    """λ_v and λ_vv on the cycle through x, and how much λ_v still changed when it stopped."""
    m = x.size
    point, first, second = np.empty(m), np.empty(m), np.empty(m)
    for i in range(m):
        point[i], first[i], second[i] = x[i], 0.0, 0.0
    terms = np.empty((period, 4))
    now = births(table, point)
    for k in range(period):
        log, power = crowding(law, u, now)
        inverse = 1 / (law[BASE] + power)
        survival = law[NEWBORN_SURVIVAL] * premium(law, u) * growth_rate(law, t + k) * inverse
        terms[k, 0] = survival
        terms[k, 1], terms[k, 2] = derivatives(log, power * inverse, law[EXPONENT] / u, u)
        terms[k, 3] = now
        now = advance(table, point, survival * now)
    size = 0.0
    for i in range(m):
        size += x[i]
    gradient = curvature = change = 0.0
    for _ in range(max(8, 4000 // period)):
        first_births, second_births = births(table, first), births(table, second)
        for k in range(period):
            survival, slope, bend, now = terms[k, 0], terms[k, 1], terms[k, 2], terms[k, 3]
            second_recruits = second_births + 2 * slope * first_births + bend * now
            second_births = advance(table, second, survival * second_recruits)
            first_births = advance(table, first, survival * (first_births + slope * now))
        gain = second_gain = 0.0
        for i in range(m):
            gain += first[i] / size
            second_gain += second[i] / size
        second_gain -= gain * gain
        # Divide the mutant by its growth, so that only the shape of each derivative remains.
        for i in range(m):
            second[i] += (gain * gain - second_gain) * x[i] - 2 * gain * first[i]
            first[i] -= gain * x[i]
        change = abs(gain - gradient * period) + abs(second_gain - curvature * period)
        gradient, curvature = gain / period, second_gain / period
        if change < 1e-15:
            break
    return gradient, curvature, change
