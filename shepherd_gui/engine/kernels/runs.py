"""Many runs of a fished stock side by side, one to a lane, in the stock's own units."""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import kernel
from shepherd_gui.engine.compiler.lanes import (
    LANES,
    LN2,
    exp2,
    load,
    minimum,
    splat,
    store,
)
from shepherd_gui.engine.kernels.layout import (
    ABRUPTNESS,
    CATCH_WEIGHT,
    EARLY,
    EXPOSURE,
    FECUNDITY,
    GRADUATE,
    MATURE,
    MORTALITY,
    REMAIN,
)
from shepherd_gui.engine.kernels.steps import flush_lanes, lane_recruits


@kernel("void(matrix, i8, matrix, block, block, block, vector, f8, b1, block, block, block)")
def fish(
    life: Floats,
    first_age: int,
    climate: Floats,
    curves: Floats,
    luck: Floats,
    errors: Floats,
    fishing: Floats,
    trigger: float,
    counted: bool,
    numbers: Floats,
    stocks: Floats,
    catches: Floats,
) -> None:
    """Step `numbers` (groups, m, LANES), and fill `stocks` and `catches` with the last years.

    `luck` and `errors` (groups, years, LANES) multiply recruits and each year's `fishing`. The
    trigger looks at this year's spawning stock, with last year's F before spawning. With `counted`,
    the first year's fish of age 0 are those given.
    """
    m, years = numbers.shape[1], luck.shape[1]
    escape, spared = np.empty((m, LANES)), np.empty((m, LANES))
    for group in range(luck.shape[0]):
        curve, x = curves[group], numbers[group]
        for i in range(m):
            store(spared, i, splat(math.exp(-life[EARLY, i] * life[EXPOSURE, i] * fishing[0])))
        for year in range(years):
            row = group * years + year
            rate = fishing[year] * load(errors, row)
            if trigger > 0:
                expected = splat(0.0)
                for i in range(m):
                    expected += life[MATURE, i] * load(x, i) * load(spared, i)
                rate *= minimum(expected * (1 / trigger), 1.0)
            newborns, stock, factor = splat(0.0), splat(0.0), splat(1.0)
            to_spawn, exposure, early = splat(1.0), 0.0, 0.0
            for i in range(m):
                if life[EXPOSURE, i] != exposure:  # older ages often share one
                    factor = exp2(-life[EXPOSURE, i] / LN2 * rate)
                exposure = life[EXPOSURE, i]
                store(escape, i, factor)
                if life[FECUNDITY, i] > 0 or life[MATURE, i] > 0:
                    if life[EARLY, i] * exposure != early:
                        early = life[EARLY, i] * exposure
                        to_spawn = exp2(-early / LN2 * rate)
                    if trigger > 0:
                        store(spared, i, to_spawn)
                    spawners = load(x, i) * to_spawn
                    newborns += life[FECUNDITY, i] * spawners
                    stock += life[MATURE, i] * spawners
            arriving = (
                load(luck, row)
                * lane_recruits(curve, climate, year, load(curve, ABRUPTNESS), newborns)[0]
            )
            if first_age == 0:
                if year or not counted:
                    store(x, 0, arriving)
                arriving = splat(0.0)
            kept = year - years + stocks.shape[1]
            if kept >= 0:
                catch = splat(0.0)
                for i in range(m):
                    own = life[EXPOSURE, i] * rate
                    dying = 1.0 - math.exp(-life[MORTALITY, i]) * load(escape, i)
                    catch += (
                        life[CATCH_WEIGHT, i]
                        * load(x, i)
                        * dying
                        * own
                        / (own + (life[MORTALITY, i] + 1e-300))
                    )
                store(stocks, group * stocks.shape[1] + kept, stock)
                store(catches, group * stocks.shape[1] + kept, catch)
            for i in range(m):
                survivors = load(x, i) * load(escape, i)
                store(x, i, life[REMAIN, i] * survivors + arriving)
                arriving = life[GRADUATE, i] * survivors
            if year % 8 == 7:
                flush_lanes(x)
