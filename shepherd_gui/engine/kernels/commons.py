"""The commons game: fixed points, where an orbit ends, and Gillespie's birth-death process.

`game` holds R0 S0 T0 P0 R1 S1 T1 P1, d11 d12 d21 d22, r_b, e_L, e_H and ε.
"""

import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import helper, kernel

DEATHS, R_B, E_L, E_H, EPSILON = 8, 12, 13, 14, 15
MOST_POINTS = 16
# Columns of a table of fixed points, and the values of the last two.
RESOURCE, SHARE, HARVESTERS, STABILITY, INDEX = range(5)
STABLE, MARGINAL, UNSTABLE = -1.0, 0.0, 1.0
CYCLE, UNDECIDED = -1, -2

_SCAN = 400
_ZERO = 1e-10


@helper
def payoff(game: Floats, entry: int, n: float) -> float:
    return float((1 - n) * game[entry] + n * game[4 + entry])


@helper
def _fitness(game: Floats, kind: int, n: float, x: float, harvesters: float) -> float:
    """(Up)_1 for kind 0, and (Up)_2 for kind 1."""
    low = payoff(game, 2 * kind, n) - game[DEATHS + 2 * kind] * harvesters
    high = payoff(game, 2 * kind + 1, n) - game[DEATHS + 2 * kind + 1] * harvesters
    return float(x * low + (1 - x) * high)


@kernel("UniTuple(f8, 3)(vector, f8, f8, f8)")
def per_capita(game: Floats, n: float, x: float, harvesters: float) -> tuple[float, float, float]:
    """The rates of change of ln n, logit x and ln N. At infinite capacity N stays put."""
    low, high = _fitness(game, 0, n, x, harvesters), _fitness(game, 1, n, x, harvesters)
    harvest = x * game[E_L] + (1 - x) * game[E_H]
    resource = game[EPSILON] * (game[R_B] - (game[R_B] - game[E_L]) * n - harvest)
    return resource, low - high, (x * low + (1 - x) * high if game[DEATHS] > 0 else 0.0)


@kernel("f8(vector, f8, f8)")
def _steady_harvesters(game: Floats, n: float, x: float) -> float:
    if game[DEATHS] == 0:
        return 0.0
    mixed = x * (1 - x) * (game[DEATHS + 1] + game[DEATHS + 2])
    crowding = x * x * game[DEATHS] + mixed + (1 - x) * (1 - x) * game[DEATHS + 3]
    return float(max(per_capita(game, n, x, 0.0)[2], 0.0) / crowding)


@helper
def _steady_resource(game: Floats, x: float) -> float:
    return float((game[R_B] - x * game[E_L] - (1 - x) * game[E_H]) / (game[R_B] - game[E_L]))


@kernel("f8(vector, f8, b1)")
def _advantage(game: Floats, x: float, exhausted: bool) -> float:
    """Of harvesting little, with n and N steady at this x."""
    n = 0.0 if exhausted else _steady_resource(game, x)
    return per_capita(game, n, x, _steady_harvesters(game, n, x))[1]


@kernel("void(vector, f8, f8, f8, matrix)")
def jacobian(game: Floats, n: float, x: float, harvesters: float, out: Floats) -> None:
    """Of (n, x, N). Each rate is at most quadratic in each, so a central difference is exact."""
    rates = per_capita(game, n, x, harvesters)
    factors, own = (n, x * (1 - x), harvesters), (1.0, 1 - 2 * x, 1.0)
    scale = max(harvesters, 1.0)
    for j in range(3):
        dn, dx, dh = 0.5 * (j == 0), 0.5 * (j == 1), 0.5 * scale * (j == 2)
        above = per_capita(game, n + dn, x + dx, harvesters + dh)
        below = per_capita(game, n - dn, x - dx, harvesters - dh)
        for i in range(3):
            out[i, j] = factors[i] * (above[i] - below[i]) / (2 * (dn + dx + dh))
        out[j, j] += own[j] * rates[j]
    if game[DEATHS] == 0:
        out[2, 2] = -1.0  # N is no variable; this leaves the other two eigenvalues alone


@kernel("void(vector, vector)")
def _classify(game: Floats, point: Floats) -> None:
    """By the Routh-Hurwitz conditions on λ³ + a λ² + b λ + c."""
    point[HARVESTERS] = _steady_harvesters(game, point[RESOURCE], point[SHARE])
    j = np.empty((3, 3))
    jacobian(game, point[RESOURCE], point[SHARE], point[HARVESTERS], j)
    minor = j[1, 1] * j[2, 2] - j[1, 2] * j[2, 1]
    a = -(j[0, 0] + j[1, 1] + j[2, 2])
    b = minor + j[0, 0] * (j[1, 1] + j[2, 2]) - j[0, 1] * j[1, 0]  # j[0, 2] is zero
    c = j[0, 1] * (j[1, 0] * j[2, 2] - j[1, 2] * j[2, 0]) - j[0, 0] * minor
    least = min(a, b, c, a * b - c)
    point[STABILITY] = STABLE if least > _ZERO else UNSTABLE if least < -_ZERO else MARGINAL
    point[INDEX] = 1.0 if c > 0 else -1.0  # a cycle can surround only an index of +1


@kernel("i8(vector, matrix)")
def fixed_points(game: Floats, points: Floats) -> int:
    """Fill rows of `points` (MOST_POINTS, 5) and return how many."""
    count = 0
    for n, x in ((0.0, 0.0), (0.0, 1.0), (1.0, 1.0), (_steady_resource(game, 0.0), 0.0)):
        if count < 3 or n > 0:
            points[count, RESOURCE], points[count, SHARE] = n, x
            count += 1
    for exhausted in (True, False):
        first = 0.0 if exhausted else max(0.0, (game[E_H] - game[R_B]) / (game[E_H] - game[E_L]))
        # Just inside the ends, where the corners already stand.
        low = first + 1e-9
        before = _advantage(game, low, exhausted)
        for k in range(1, _SCAN + 1):
            high = min(first + (1 - first) * k / _SCAN, 1 - 1e-9)
            after = _advantage(game, high, exhausted)
            crosses = (before > 0) != (after > 0) and abs(before) + abs(after) > 1e-13
            if crosses and count < MOST_POINTS:
                left, right = low, high
                for _ in range(45):
                    x = (left + right) / 2
                    if (_advantage(game, x, exhausted) > 0) == (before > 0):
                        left = x
                    else:
                        right = x
                points[count, RESOURCE] = 0.0 if exhausted else _steady_resource(game, left)
                points[count, SHARE] = left
                count += 1
            low, before = high, after
    for k in range(count):
        _classify(game, points[k])
    return count


@kernel("UniTuple(f8, 3)(vector, f8, f8, f8)")
def speeds(
    game: Floats, log_n: float, logit_x: float, log_harvesters: float
) -> tuple[float, float, float]:
    """`per_capita` in the coordinates that it drives, which keep orbits off the edges."""
    n, harvesters = math.exp(min(log_n, 5.0)), math.exp(min(log_harvesters, 60.0))
    return per_capita(game, n, 1 / (1 + math.exp(min(-logit_x, 700.0))), harvesters)


@kernel("i8(vector, matrix, vector, i8)")
def fate(game: Floats, points: Floats, state: Floats, most_steps: int) -> int:
    """Follow `state` (ln n, logit x, ln N) in place, by the Bogacki-Shampine method.

    Returns the row of `points` that it reaches, CYCLE or UNDECIDED. For a cycle, state[3] gets
    roughly its period.
    """
    a, b, c, t, h = state[0], state[1], state[2], 0.0, 1e-3
    k1 = speeds(game, a, b, c)
    peak = change = peak_time = trough = math.nan
    for _ in range(most_steps):
        k2 = speeds(game, a + h / 2 * k1[0], b + h / 2 * k1[1], c + h / 2 * k1[2])
        k3 = speeds(game, a + 0.75 * h * k2[0], b + 0.75 * h * k2[1], c + 0.75 * h * k2[2])
        new_a = a + h * (2 * k1[0] + 3 * k2[0] + 4 * k3[0]) / 9
        new_b = b + h * (2 * k1[1] + 3 * k2[1] + 4 * k3[1]) / 9
        new_c = c + h * (2 * k1[2] + 3 * k2[2] + 4 * k3[2]) / 9
        k4 = speeds(game, new_a, new_b, new_c)
        error = 1e-30
        for i in range(3):
            error += abs(h * (-5 * k1[i] + 6 * k2[i] + 8 * k3[i] - 9 * k4[i]) / 72)
        if error < 1e-6:
            if (k1[0] > 0) != (k4[0] > 0):  # n turns within this step
                turn = a + k1[0] * h * k1[0] / (k1[0] - k4[0]) / 2
                if k1[0] <= 0:
                    trough = turn
                else:
                    swing = turn - trough
                    ratio, change, peak = abs((swing - peak) / change), swing - peak, swing
                    state[3], peak_time = t - peak_time, t
                    # The swing has all but stopped changing, and is not dying away.
                    if swing > 1e-3 and ratio < 1 and abs(change) / (1 - ratio) < 1e-3 * swing:
                        return CYCLE
            a, b, c, k1, t = new_a, new_b, new_c, k4, t + h
            state[0], state[1], state[2] = a, b, c
            n, x = math.exp(a), 1 / (1 + math.exp(min(-b, 700.0)))
            for k in range(points.shape[0]):
                near = abs(n - points[k, RESOURCE]) + abs(x - points[k, SHARE]) < 1e-3
                if near and (
                    points[k, STABILITY] == STABLE or (points[k, STABILITY] == MARGINAL and t > 1e5)
                ):
                    # Near an edge, the orbit must also be heading for it.
                    inward = (
                        (points[k, RESOURCE] == 0 and k1[0] > 0)
                        or (points[k, SHARE] == 0 and k1[1] > 0)
                        or (points[k, SHARE] == 1 and k1[1] < 0)
                    )
                    if not inward:
                        return k
        h = min(h * min(4.0, max(0.2, 0.9 * (1e-6 / error) ** (1 / 3))), 1 + 0.1 * t)
        if t > 1e7:
            break
    return UNDECIDED


@kernel("i8(vector, f8, npy_rng, vector, vector, i8, i8, matrix)")
def simulate(
    game: Floats,
    units: float,
    random: np.random.Generator,
    state: Floats,
    times: Floats,
    done: int,
    most_events: int,
    out: Floats,
) -> int:
    """Advance `state` (low harvesters, high harvesters, resource units, time) in place.

    Row k of `out` gets the three counts at times[k]. Returns how many rows are filled.
    """
    low, high, resource, t = state[0], state[1], state[2], state[3]
    # r_d / 2, from k = 2 r_b / r_d and units = k (1 − e_L / r_b).
    crowding = (game[R_B] - game[E_L]) / units
    for _ in range(most_events):
        total, n = low + high, resource / units
        # The chance that a partner is a low harvester. A lone harvester plays its own type.
        for_low = (low - 1) / (total - 1) if total > 1 else 1.0
        for_high = low / (total - 1) if total > 1 else 0.0
        harvest = (low * game[E_L] + high * game[E_H]) / max(total, 1.0)
        # Running totals of the six rates. Above n = 1 a payoff can extrapolate below zero.
        r1 = low * max(for_low * payoff(game, 0, n) + (1 - for_low) * payoff(game, 1, n), 0.0)
        r2 = r1 + high * max(
            for_high * payoff(game, 2, n) + (1 - for_high) * payoff(game, 3, n), 0.0
        )
        r3 = r2 + low * total * (for_low * game[DEATHS] + (1 - for_low) * game[DEATHS + 1])
        r4 = r3 + high * total * (for_high * game[DEATHS + 2] + (1 - for_high) * game[DEATHS + 3])
        r5 = r4 + game[EPSILON] * resource * game[R_B]
        r6 = r5 + game[EPSILON] * resource * ((resource - 1) * crowding + harvest)
        t = t + random.standard_exponential() / r6 if r6 > 0 else np.inf
        while done < times.size and times[done] < t:
            out[done, 0], out[done, 1], out[done, 2] = low, high, resource
            done += 1
        if done == times.size:
            break
        pick = random.random() * r6
        low += 1.0 * (pick < r1) - 1.0 * (r2 <= pick < r3)
        high += 1.0 * (r1 <= pick < r2) - 1.0 * (r3 <= pick < r4)
        resource += 1.0 * (r4 <= pick < r5) - 1.0 * (r5 <= pick)
    state[0], state[1], state[2], state[3] = low, high, resource, t
    return done
