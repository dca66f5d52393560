"""The commons game's birth-death process, by Gillespie's direct method."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.jit import kernel
from shepherd_gui.engine.kernels.commons import DEATHS, E_H, E_L, EPSILON, R_B, payoff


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
