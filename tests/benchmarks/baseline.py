"""The paper's method as plain compiled loops: one thread, and ψ recomputed for each lag."""

import math

import numpy as np
from numba import njit


def lag_weights(model):
    """A_i = b_i s0 s_1 ⋯ s_(i−1), after fishing."""
    escape = math.exp(-model.get("fishing", {}).get("F", 0))
    alive = np.cumprod([model["newborn_survival"], *(s * escape for s in model["survival"])])
    return alive * model["fecundity"]


@njit
def _exponents(weights, r, past, u, v1, v2):
    """I for the resident u, and for the mutants v1 and v2."""
    m, steps, averaged = weights.size, 60_000, 40_320
    x, g1, g2 = np.full(steps + m, past), np.full(steps + m, past), np.full(steps + m, past)
    for n in range(m, steps + m):
        x[n] = g1[n] = g2[n] = 0.0
        for i in range(m):
            k = n - 1 - i
            x[n] += weights[i] * r / (1 + x[k] ** u) * x[k]
            g1[n] += weights[i] * r / (1 + x[k] ** v1) * g1[k]
            g2[n] += weights[i] * r / (1 + x[k] ** v2) * g2[k]
    own = first = second = 0.0
    for n in range(steps - averaged, steps):
        own += math.log(x[n + m] / x[n])
        first += math.log(g1[n + m] / g1[n])
        second += math.log(g2[n + m] / g2[n])
    return own / averaged, first / averaged, second / averaged


def published_search(model):
    """(w, NIS, I_vv, I_uu), or None if it gives up."""
    inputs = lag_weights(model), float(model["r"]), model.get("initial_density", 0.8)
    u, move, h, last = 10.0, 1.0, 0.001, None
    for _ in range(200):
        own, below, above = _exponents(*inputs, u, u - h, u + h)
        gradient, hill = (above - below) / (2 * h), (above - 2 * own + below) / h**2
        if abs(gradient) < 1e-4 and abs(own) < 1e-4 and hill < 0:
            below, above = (_resident_side(*inputs, u + step, u) for step in (-h, h))
            valley = (above - 2 * own + below) / h**2
            return u, abs(above - below) / (2 * h) < 1e-4 and valley > 0, hill, valley
        if last is not None and np.sign(gradient) != last:
            move /= 10
        last = np.sign(gradient)
        u += last * move
        if move < 1e-6 or u < 0:
            break
    return None


@njit
def _resident_side(weights, r, past, u, v):
    m, steps, averaged = weights.size, 60_000, 40_320
    x, g = np.full(steps + m, past), np.full(steps + m, past)
    for n in range(m, steps + m):
        x[n] = g[n] = 0.0
        for i in range(m):
            k = n - 1 - i
            x[n] += weights[i] * r / (1 + x[k] ** u) * x[k]
            g[n] += weights[i] * r / (1 + x[k] ** v) * g[k]
    total = 0.0
    for n in range(steps - averaged, steps):
        total += math.log(g[n + m] / g[n])
    return total / averaged


@njit(nogil=True)
def competition(weights, r, strategies, steps=50_000, nudge=0.0):
    """(2, mutants, residents): the resident's and the mutant's mean."""
    m, n = weights.size, strategies.size
    means = np.empty((2, n, n))
    x, y = np.empty(steps + m), np.empty(steps + m)
    for row in range(n):
        for column in range(n):
            u, v = strategies[column], strategies[row]
            x[:m], y[:m] = 0.8 + nudge, 0.01
            for t in range(m, steps + m):
                x[t] = y[t] = 0.0
                for i in range(m):
                    k = t - 1 - i
                    crowd = x[k] + y[k]
                    x[t] += weights[i] * r / (1 + crowd**u) * x[k]
                    y[t] += weights[i] * r / (1 + crowd**v) * y[k]
            means[0, row, column], means[1, row, column] = x[-1000:].mean(), y[-1000:].mean()
    return means
