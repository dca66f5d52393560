"""Residents and mutants competing, one pair to a lane."""

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import helper, kernel
from shepherd_gui.engine.compiler.lanes import (
    LN2,
    Lanes,
    exp2,
    load_like,
    log2,
    splat_half,
    splat_single,
    store,
)
from shepherd_gui.engine.kernels.layout import BASE, LIFETIME_BIRTHS, NEWBORN_SURVIVAL, SHIFT
from shepherd_gui.engine.kernels.steps import (
    BLOCK,
    advance_scaled,
    first_to_stay,
    growth_rate,
    lane_premium,
    luck,
    rewind,
    scaled_births,
)


@helper
def _compete(
    table: Floats,
    law: Floats,
    strategies: Floats,
    z: Floats,
    t: int,
    steps: int,
    sums: Floats,
    zero: Lanes,
) -> None:
    base, shift = law[BASE], law[SHIFT]
    entering, staying = law[NEWBORN_SURVIVAL] * law[LIFETIME_BIRTHS], first_to_stay(table)
    for group in range(z.shape[0]):
        residents, mutants, u, v = z[group, 0], z[group, 1], 2 * group, 2 * group + 1
        own = entering * lane_premium(law, load_like(strategies, u, zero))
        other = entering * lane_premium(law, load_like(strategies, v, zero))
        for first in range(t, t + steps, BLOCK):
            start = BLOCK
            resident_births = scaled_births(table, residents, start, zero)
            mutant_births = scaled_births(table, mutants, start, zero)
            for now in range(first, min(first + BLOCK, t + steps)):
                store(sums, u, load_like(sums, u, zero) + resident_births)
                store(sums, v, load_like(sums, v, zero) + mutant_births)
                rate, start = growth_rate(law, now) * luck(law, now), start - 1
                log = log2(resident_births + mutant_births + shift)
                recruits = (
                    rate
                    * own
                    * resident_births
                    / (base + exp2(load_like(strategies, u, zero) * log))
                )
                rivals = (
                    rate
                    * other
                    * mutant_births
                    / (base + exp2(load_like(strategies, v, zero) * log))
                )
                resident_births = advance_scaled(table, staying, residents, start, recruits)
                mutant_births = advance_scaled(table, staying, mutants, start, rivals)
            rewind(residents, start, zero)
            rewind(mutants, start, zero)


@kernel("void(matrix, vector, block, f8[:, :, :, ::1], i8, i8, block)", allocates=False)
def compete(
    table: Floats, law: Floats, strategies: Floats, z: Floats, t: int, steps: int, sums: Floats
) -> None:
    """Step the scaled z (groups, 2, BLOCK + m, HALF), residents first, adding each X to `sums`.

    That is (groups, 2, HALF), as `strategies` is.
    """
    _compete(table, law, strategies, z, t, steps, sums, splat_half(0.0))


@kernel(
    "void(f4[:, ::1], vector, f4[:, :, ::1], f4[:, :, :, ::1], i8, i8, f4[:, :, ::1])",
    allocates=False,
)
def compete_in_singles(
    table: Floats, law: Floats, strategies: Floats, z: Floats, t: int, steps: int, sums: Floats
) -> None:
    """The same in single precision, with LANES to a group."""
    _compete(table, law, strategies, z, t, steps, sums, splat_single(0.0))


@helper
def _rate(curve: Floats, logit: Lanes) -> Lanes:
    share, terms = 1.0 / (1.0 + exp2(-1 / LN2 * logit)), curve.shape[1]
    value = load_like(curve, 2 * terms - 1, logit)
    for k in range(terms - 2, -1, -1):
        value = value * (share - load_like(curve, k, logit)) + load_like(curve, terms + k, logit)
    return value


@kernel("void(f8[:, :, :, ::1], f8, i8, matrix)", allocates=False)
def drift(curves: Floats, span: float, steps: int, logits: Floats) -> None:
    """Carry the logits (groups, HALF) of the mutants' shares over `span`, by Runge and Kutta.

    Their rate is a polynomial in the share: `curves` (groups, 2, terms, HALF) holds its nodes and
    its divided differences.
    """
    h = span / steps
    for group in range(curves.shape[0]):
        curve, logit = curves[group], load_like(logits, group, splat_half(0.0))
        for _ in range(steps):
            slope = total = splat_half(0.0)
            for reach, weight in ((0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)):
                slope = _rate(curve, logit + reach * h * slope)
                total += weight * slope
            logit += h / 6 * total
        store(logits, group, logit)
