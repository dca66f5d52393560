"""One population's orbit: following it, and the derivatives of the map along it."""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import kernel
from shepherd_gui.engine.compiler.lanes import NEGLIGIBLE
from shepherd_gui.engine.kernels.layout import ADVANCE, BIRTHS, NEWBORN_SURVIVAL, STAY
from shepherd_gui.engine.kernels.steps import advance, births, bump, recruitment

LYAPUNOV_BLOCK = 8


@kernel("void(matrix, vector, f8, vector, i8, vector)", allocates=False)
def follow(table: Floats, law: Floats, u: float, x: Floats, t: int, newborns: Floats) -> None:
    """Step x (m,) in place, once for each entry of `newborns`, which gets X before that step."""
    now = births(table, x)
    for k in range(newborns.size):
        newborns[k] = now
        psi = recruitment(law, u, now, t + k)[0]
        now = advance(table, x, law[NEWBORN_SURVIVAL] * psi * now)
        if k % 64 == 63:
            for i in range(x.size):
                if x[i] < NEGLIGIBLE:
                    x[i] = 0.0


@kernel("void(matrix, vector, f8, vector, i8, matrix, matrix)", allocates=False)
def observe(
    table: Floats, law: Floats, u: float, x: Floats, t: int, weights: Floats, out: Floats
) -> None:
    """Step x in place. Each row of `out` gets ψX, then `weights` (k, m) times the state."""
    now = births(table, x)
    for k in range(out.shape[0]):
        out[k, 0] = recruitment(law, u, now, t + k)[0] * now
        for row in range(weights.shape[0]):
            total = 0.0
            for i in range(x.size):
                total += weights[row, i] * x[i]
            out[k, row + 1] = total
        now = advance(table, x, law[NEWBORN_SURVIVAL] * out[k, 0])


@kernel("void(matrix, vector, f8, vector, i8, vector, i8, vector)", allocates=False)
def stretch(
    table: Floats,
    law: Floats,
    u: float,
    x: Floats,
    t: int,
    tangent: Floats,
    blocks: int,
    means: Floats,
) -> None:
    """Step x and a tangent in place. `means` gets its weighted log growth in runs of `blocks`."""
    now, weights = births(table, x), 0.0
    for block in range(means.size * blocks):
        run, place = block // blocks, block % blocks
        if place == 0:
            means[run] = weights = 0.0
        change = births(table, tangent)
        for k in range(LYAPUNOV_BLOCK):
            psi, slope = recruitment(law, u, now, t + block * LYAPUNOV_BLOCK + k)
            now = advance(table, x, law[NEWBORN_SURVIVAL] * psi * now)
            change = advance(table, tangent, law[NEWBORN_SURVIVAL] * slope * change)
        squares = NEGLIGIBLE
        for i in range(x.size):
            squares += tangent[i] * tangent[i]
        length = math.sqrt(squares)
        weight = bump((place + 0.5) / blocks)
        weights += weight
        means[run] += weight * math.log(length)
        if place == blocks - 1:
            means[run] /= weights * LYAPUNOV_BLOCK
        for i in range(x.size):
            tangent[i] = tangent[i] / length if squares > NEGLIGIBLE else 1 / math.sqrt(x.size)


@kernel("void(matrix, vector, f8, vector, i8, i8, matrix)")
def return_map(
    table: Floats, law: Floats, u: float, x: Floats, t: int, period: int, jacobian: Floats
) -> None:
    """Step x `period` times in place; `jacobian` (m, m) gets the derivative of that map."""
    m = x.size
    arriving = np.empty(m)
    for i in range(m):
        for j in range(m):
            jacobian[i, j] = 1.0 if i == j else 0.0
    now = births(table, x)
    for k in range(period):
        psi, slope = recruitment(law, u, now, t + k)
        now = advance(table, x, law[NEWBORN_SURVIVAL] * psi * now)
        # Whole rows at a time, so that the loops over j are vectorised.
        for j in range(m):
            arriving[j] = 0.0
        for i in range(m):
            weight, row = law[NEWBORN_SURVIVAL] * slope * table[BIRTHS, i], jacobian[i]
            for j in range(m):
                arriving[j] += weight * row[j]
        for i in range(m):
            stay, leave, row = table[STAY, i], table[ADVANCE, i], jacobian[i]
            for j in range(m):
                row[j], arriving[j] = stay * row[j] + arriving[j], leave * row[j]


@kernel("void(matrix, matrix, vector)", allocates=False)
def newton_step(jacobian: Floats, work: Floats, residual: Floats) -> None:
    """Overwrite `residual` with (I − J)⁻¹ times it, by elimination with partial pivoting.

    LAPACK would cost a call overhead several times this work at the usual sizes.
    """
    m = residual.size
    for i in range(m):
        for j in range(m):
            work[i, j] = (1.0 if i == j else 0.0) - jacobian[i, j]
    for k in range(m):
        pivot = k
        for i in range(k + 1, m):
            if abs(work[i, k]) > abs(work[pivot, k]):
                pivot = i
        residual[k], residual[pivot] = residual[pivot], residual[k]
        for j in range(k, m):
            work[k, j], work[pivot, j] = work[pivot, j], work[k, j]
        for i in range(k + 1, m):
            factor = work[i, k] / work[k, k]
            if factor != 0:
                residual[i] -= factor * residual[k]
                for j in range(k + 1, m):
                    work[i, j] -= factor * work[k, j]
    for k in range(m - 1, -1, -1):
        for j in range(k + 1, m):
            residual[k] -= work[k, j] * residual[j]
        residual[k] /= work[k, k]


@kernel("b1(matrix, matrix)", allocates=False)
def contracts(matrix: Floats, work: Floats) -> bool:
    """Whether the spectral radius is below 1, as then and only then some power has norm < 1."""
    m = matrix.shape[0]
    for _ in range(44):
        norm = trace = 0.0
        for i in range(m):
            trace += matrix[i, i]
            for j in range(m):
                norm += matrix[i, j] * matrix[i, j]
                work[i, j] = 0.0
        if norm < 0.25:
            return True
        if not (abs(trace) <= m and norm < 1e100):
            return False
        for i in range(m):
            for k in range(m):
                entry = matrix[i, k]
                if abs(entry) > 1e-100:
                    for j in range(m):
                        work[i, j] += entry * matrix[k, j]
        matrix, work = work, matrix
    return False
