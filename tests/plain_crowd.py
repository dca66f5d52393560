"""Many strategies, written as plain loops."""

import math

import numpy as np


def plain_crowd(u, x, births, advance, stay, entering, luck, base, shift, mutation):
    """The mean and sd of ln u after each year. `x` is (strategies, classes), and is stepped."""
    count, m = x.shape
    found, logs = np.zeros((luck.size, 2)), np.log(u)
    own, recruits, mixed = np.zeros(count), np.zeros(count), np.zeros(count)
    for year in range(luck.size + 1):
        total = first = second = arrived = 0.0
        for k in range(count):
            own[k] = 0.0
            for i in range(m):
                own[k] += births[i] * x[k, i]
            total += own[k]
            first += own[k] * logs[k]
            second += own[k] * logs[k] ** 2
        if year:
            found[year - 1, 0] = math.exp(first / total)
            found[year - 1, 1] = math.sqrt(max(second / total - (first / total) ** 2, 0))
        if year == luck.size:
            break
        for k in range(count):
            recruits[k] = luck[year] * entering[k] * own[k] / (base + (shift + total) ** u[k])
            arrived += recruits[k]
            mixed[k] = 0.0
        for k in range(count):
            moved = mutation * recruits[k] if recruits[k] >= 1e-9 * arrived else 0.0
            mixed[k] += recruits[k] - moved
            mixed[max(k - 1, 0)] += moved / 2
            mixed[min(k + 1, count - 1)] += moved / 2
        for k in range(count):
            for i in range(m - 1, 0, -1):
                x[k, i] = stay[i] * x[k, i] + advance[i - 1] * x[k, i - 1]
            x[k, 0] = stay[0] * x[k, 0] + mixed[k]
            if own[k] < 1e-280 and mixed[k] < 1e-280:  # subnormal numbers are slow
                x[k] = 0.0
    return found
