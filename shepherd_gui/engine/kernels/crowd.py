"""Many strategies in one stock, one to a lane."""

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import helper, kernel
from shepherd_gui.engine.compiler.lanes import (
    HALF,
    Lanes,
    exp2,
    flushed,
    load_like,
    log2,
    minimum,
    splat_half,
    store,
)
from shepherd_gui.engine.kernels.layout import (
    ADVANCE,
    BASE,
    BIRTHS,
    NEWBORN_SURVIVAL,
    SHIFT,
    STAY,
)
from shepherd_gui.engine.kernels.steps import growth_rate, luck

# Rows of `traits`, and of `work`.
STRATEGY, PREMIUM, LOG = range(3)
NEWBORNS, RECRUITS, SUMMED, SPARE = range(4)
_FLOOR = 1e-9  # of the year's recruits; below it, fractions of a fish would leap to the far end
_LARGEST = 1e200


@helper
def _total(spare: Floats, values: Lanes) -> float:
    store(spare, 0, values)
    total = 0.0
    for i in range(0, HALF, 4):
        total += (spare[i] + spare[i + 1]) + (spare[i + 2] + spare[i + 3])
    return total


@helper
def _mutate(recruits: Floats, count: int, half: float, floor: float, sent: Floats) -> None:
    for i in range(count):
        sent[i + 1] = half * recruits[i] if recruits[i] >= floor else 0.0
    sent[0], sent[count + 1] = sent[1], sent[count]  # at an end, that half stays
    for i in range(count):
        recruits[i] += (sent[i] + sent[i + 2]) - 2 * sent[i + 1]


@kernel("void(matrix, vector, matrix, i8, f8, block, i8, matrix, matrix)", allocates=False)
def breed(
    table: Floats,
    law: Floats,
    traits: Floats,
    count: int,
    mutation: float,
    x: Floats,
    t: int,
    work: Floats,
    moments: Floats,
) -> None:
    """Step x (groups, m, HALF) once for each row of `moments`, which gets X, Σ X l and Σ X l².

    `traits` and `work` have a column for each lane, and `work` two groups more. It comes with each
    strategy's NEWBORNS, and adds every later year's to SUMMED.
    """
    groups, m, zero = x.shape[0], x.shape[1], splat_half(0.0)
    newborns, recruits, summed, spare = work[NEWBORNS], work[RECRUITS], work[SUMMED], work[SPARE]
    crowd = zero
    for group in range(groups):
        crowd += load_like(newborns, group, zero)
    total = _total(spare, crowd)
    for year in range(moments.shape[0]):
        rate = law[NEWBORN_SURVIVAL] * growth_rate(law, t + year) * luck(law, t + year)
        log, arrived = log2(splat_half(total + law[SHIFT])), zero
        for group in range(groups):
            crowding = law[BASE] + exp2(load_like(traits, STRATEGY * groups + group, zero) * log)
            own = rate * load_like(traits, PREMIUM * groups + group, zero)
            own = minimum(own * load_like(newborns, group, zero) / crowding, _LARGEST)
            store(recruits, group, own)
            arrived += own
        if mutation > 0:
            _mutate(recruits, count, mutation / 2, _FLOOR * _total(spare, arrived), spare)
        crowd = first = second = zero
        for group in range(groups):
            arriving, born = load_like(recruits, group, zero), zero
            for i in range(m):
                before = load_like(x, group * m + i, zero)
                after = flushed(table[STAY, i] * before + arriving)
                store(x, group * m + i, after)
                born += table[BIRTHS, i] * after
                arriving = table[ADVANCE, i] * before
            store(newborns, group, born)
            store(summed, group, load_like(summed, group, zero) + born)
            place = load_like(traits, LOG * groups + group, zero)
            crowd, first, second = crowd + born, first + born * place, second + born * place * place
        moments[year, 0] = total = _total(spare, crowd)
        moments[year, 1], moments[year, 2] = _total(spare, first), _total(spare, second)
