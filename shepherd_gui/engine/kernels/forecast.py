"""Runs of a stock whose strategy evolves, one to a lane."""

from shepherd_gui.engine.arrays import Floats, Indices
from shepherd_gui.engine.compiler.jit import kernel
from shepherd_gui.engine.compiler.lanes import (
    LN2,
    NEGLIGIBLE,
    exp2,
    load,
    maximum,
    minimum,
    splat,
    store,
)
from shepherd_gui.engine.kernels.steps import flush_lanes, lane_recruits


@kernel("void(block, i8[::1], i8, b1, matrix, block, UniTuple(f8, 5), matrix, block, block, block)")
def project(
    rates: Floats,
    regimes: Indices,
    first_age: int,
    counted: bool,
    climate: Floats,
    curves: Floats,
    genetics: tuple[float, float, float, float, float],
    luck: Floats,
    x: Floats,
    z: Floats,
    out: Floats,
) -> None:
    """Step numbers x and their mean ln u, z, both (groups, m, LANES), through some years.

    `rates[regimes[year]]` are the year's births, advance, stay, spawning and catch per head.
    `genetics` are V, β, ln u0 and the limits of ln u. `out` (4, years, runs) gets the spawning
    stock, the catch, u and X. With `counted`, the first year's fish of age 0 are those given.
    """
    variance, exponent, reference, least, most = genetics
    groups, m, years = x.shape[0], x.shape[1], regimes.size
    for group in range(groups):
        numbers, traits, curve = x[group], z[group], curves[group]
        for year in range(years):
            now, row = rates[regimes[year]], year * groups + group
            newborns, stock, weights, mean = splat(0.0), splat(0.0), splat(0.0), splat(0.0)
            for i in range(m):
                newborns += now[0, i] * load(numbers, i)
                stock += now[3, i] * load(numbers, i)
                # A stock that has died out keeps its last strategy.
                weight = (now[0, i] + 1e-15 * (i == m - 1)) * NEGLIGIBLE + now[0, i] * load(
                    numbers, i
                )
                weights += weight
                mean += weight * load(traits, i)
            mean = mean / weights
            u = exp2(mean * (1 / LN2))
            arriving, gradient = lane_recruits(curve, climate, year, u, newborns)
            arriving *= load(luck, row)
            if exponent != 0:
                arriving *= exp2(exponent / LN2 * (mean - reference))
            born = minimum(maximum(mean + variance * (exponent + gradient), least), most)
            if first_age == 0:
                if year or not counted:
                    store(numbers, 0, arriving)
                store(traits, 0, born)
                arriving = splat(0.0)
            catch = splat(0.0)
            for i in range(m):
                before, trait = load(numbers, i), load(traits, i)
                catch += now[4, i] * before
                if now[2, i] > 0:
                    staying = now[2, i] * before
                    born += (trait - born) * staying / (staying + arriving + NEGLIGIBLE)
                    arriving += staying
                store(numbers, i, minimum(arriving, 1e200))
                store(traits, i, born)
                arriving, born = now[1, i] * before, trait
            flush_lanes(numbers)
            store(out, row, stock)
            store(out, years * groups + row, catch)
            store(out, 2 * years * groups + row, u)
            store(out, 3 * years * groups + row, newborns)
