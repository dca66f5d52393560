"""Residents and mutants competing, one pair to a lane."""

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import kernel
from shepherd_gui.engine.compiler.lanes import exp2, load, log2, store
from shepherd_gui.engine.kernels.layout import BASE, NEWBORN_SURVIVAL, SHIFT
from shepherd_gui.engine.kernels.steps import (
    advance_lanes,
    flush_lanes,
    growth_rate,
    lane_births,
    lane_premium,
    luck,
)


@kernel("void(matrix, vector, matrix, block, i8, i8, matrix)")
def compete(
    table: Floats, law: Floats, strategies: Floats, x: Floats, t: int, steps: int, sums: Floats
) -> None:
    """Step x (2, m, LANES), residents first, and add each step's X to `sums` (2, LANES)."""
    residents, mutants = x[0], x[1]
    resident_births, mutant_births = lane_births(table, residents), lane_births(table, mutants)
    base, shift = law[BASE], law[SHIFT]

    own, other = (
        1.0 / lane_premium(law, load(strategies, 0)),
        1.0 / lane_premium(law, load(strategies, 1)),
    )
    for now in range(t, t + steps):
        store(sums, 0, load(sums, 0) + resident_births)
        store(sums, 1, load(sums, 1) + mutant_births)
        rate = law[NEWBORN_SURVIVAL] * growth_rate(law, now) * luck(law, now)
        log = log2(resident_births + mutant_births + shift)
        resident_recruits = (
            rate * resident_births / (own * (base + exp2(load(strategies, 0) * log)))
        )
        mutant_recruits = rate * mutant_births / (other * (base + exp2(load(strategies, 1) * log)))
        resident_births = advance_lanes(table, residents, resident_recruits)
        mutant_births = advance_lanes(table, mutants, mutant_recruits)
        if now % 64 == 63:
            flush_lanes(residents)
            flush_lanes(mutants)
