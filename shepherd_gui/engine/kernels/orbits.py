"""One population's orbit: following it, finding its cycle, and its Lyapunov exponent."""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import helper, kernel
from shepherd_gui.engine.compiler.lanes import NEGLIGIBLE
from shepherd_gui.engine.kernels.layout import ADVANCE, BIRTHS, NEWBORN_SURVIVAL, STAY
from shepherd_gui.engine.kernels.steps import advance, births, recruitment

LYAPUNOV_BLOCK = 8
_NEAR_RETURN = 2e-3  # how closely an orbit must repeat before Newton's method is tried
_REACH = 0.05  # a cycle further than this from the orbit may be another attractor
_KICK = 0.01  # large enough that the orbit is soon clear of an unstable cycle


@kernel("void(matrix, vector, f8, vector, i8, vector)")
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


@kernel("void(matrix, vector, f8, vector, i8, matrix, matrix)")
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


@kernel("void(matrix, vector, f8, vector, i8, vector, vector)")
def stretch(
    table: Floats, law: Floats, u: float, x: Floats, t: int, tangent: Floats, growth: Floats
) -> None:
    """Step x and a tangent in place; `growth` gets the tangent's log growth in each block."""
    now = births(table, x)
    for block in range(growth.size):
        change = births(table, tangent)
        for k in range(LYAPUNOV_BLOCK):
            psi, slope = recruitment(law, u, now, t + block * LYAPUNOV_BLOCK + k)
            now = advance(table, x, law[NEWBORN_SURVIVAL] * psi * now)
            change = advance(table, tangent, law[NEWBORN_SURVIVAL] * slope * change)
        squares = NEGLIGIBLE
        for i in range(x.size):
            squares += tangent[i] * tangent[i]
        length = math.sqrt(squares)
        growth[block] = math.log(length)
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


@helper
def _assign(target: Floats, source: Floats) -> None:
    for i in range(target.size):
        target[i] = source[i]


@helper
def _distance(x: Floats, y: Floats) -> float:
    """Relative to the size of x; NaN if either holds one."""
    difference = size = 0.0
    for i in range(x.size):
        difference += abs(x[i] - y[i])
        size += abs(x[i])
    return difference / size


@kernel("void(matrix, matrix, vector)")
def _newton_step(jacobian: Floats, work: Floats, residual: Floats) -> None:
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


@kernel("b1(matrix, matrix)")
def _contracts(matrix: Floats, work: Floats) -> bool:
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


@kernel("i8(matrix, vector, f8, vector, i8, i8, i8)")
def lock_cycle(
    table: Floats, law: Floats, u: float, x: Floats, t: int, period: int, base: int
) -> int:
    """Polish x by Newton's method on the `period`-step map, and check its multipliers.

    For a stable cycle near x, move x onto it and return its least period that is a multiple of
    `base`. Otherwise leave x and return −1 for an unstable cycle, or 0 for none.
    """
    m = x.size
    point, image, step = np.empty(m), np.empty(m), np.empty(m)
    jacobian, work = np.empty((m, m)), np.empty((m, m))
    _assign(point, x)
    previous = error = math.inf
    setbacks = 0
    for _ in range(40):
        _assign(image, point)
        return_map(table, law, u, image, t, period, jacobian)
        error = _distance(point, image)
        # Near a bifurcation the residual can rise for a step or two on the way to the cycle.
        setbacks += error >= previous
        at_rounding = error < 1e-15 or (error < 1e-12 and error > 0.25 * previous)
        if at_rounding or setbacks > 5 or not _distance(x, point) < 4 * _REACH:
            break
        previous = error
        for i in range(m):
            step[i] = image[i] - point[i]
        _newton_step(jacobian, work, step)
        for i in range(m):
            # A class in a deep trough is below Newton's rounding; the map itself gets it right.
            point[i] = point[i] + step[i] if point[i] + step[i] > 1e-9 * point[i] else image[i]
    if not (error < 1e-12 and _distance(x, point) < _REACH):
        return 0
    if not _contracts(jacobian, work):
        return -1
    _assign(x, image)
    scratch = np.empty(base)
    for steps in range(base, period // 2 + 1, base):
        follow(table, law, u, image, t + steps - base, scratch)
        if period % steps == 0 and _distance(x, image) < 1e-7:
            return steps
    return period


@kernel("i8(matrix, vector, f8, vector, i8, i8, i8)")
def _lock_doubled(
    table: Floats, law: Floats, u: float, x: Floats, t: int, period: int, base: int
) -> int:
    """Just past a period doubling the orbit leaves the old cycle slowly, so look ahead of it."""
    later, guess = np.empty(x.size), np.empty(x.size)
    _assign(later, x)
    follow(table, law, u, later, t, np.empty(period))
    gap = _distance(x, later)
    for reach in (0.001, 0.004, 0.016):
        for i in range(x.size):
            guess[i] = abs(x[i] + reach / gap * (x[i] - later[i]))
        found = lock_cycle(table, law, u, guess, t, 2 * period, base)
        if found > 0:
            _assign(x, guess)
            return found
    return 0


@kernel("void(vector)")
def kick(x: Floats) -> None:
    """Perturb every class differently, so that no symmetry holds the orbit in place."""
    for i in range(x.size):
        x[i] *= 1 + _KICK * math.cos(2.4 * i)


@kernel("i8(matrix, vector, f8, vector, i8, i8, i8, i8)")
def find_cycle(
    table: Floats, law: Floats, u: float, x: Floats, t: int, steps: int, base: int, longest: int
) -> int:
    """Take `steps` steps in place, then lock onto a stable cycle; return its period, or 0."""
    newborns = np.empty(steps)
    follow(table, law, u, x, t, newborns)
    if base == 0:
        return 0
    scale = 0.0
    for k in range(max(0, steps - longest), steps):
        scale = max(scale, newborns[k])
    attempts = 0
    on_repeller = False
    for period in range(base, min(longest, steps // 3) + 1, base):
        repeats = True
        for k in range(steps - 1, max(steps - period - x.size - 8, period), -1):
            if not abs(newborns[k] - newborns[k - period]) <= _NEAR_RETURN * scale:
                repeats = False
                break
        if repeats:
            found = lock_cycle(table, law, u, x, t + steps, period, base)
            if found < 0 and attempts == 0:
                found = _lock_doubled(table, law, u, x, t + steps, period, base) or found
            if found > 0:
                return found
            gap = abs(newborns[steps - 1] - newborns[steps - 1 - period])
            on_repeller = on_repeller or (found < 0 and gap < 1e-6 * scale)
            attempts += 1
            if attempts == 3:
                break
    if on_repeller:
        kick(x)
    return 0
