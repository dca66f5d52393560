"""Good and bad years: seeded draws that every strategy and every F share."""

import functools
import math

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.kernels.layout import NOISE_YEARS

SEQUENCES = 32
CLIP = 3.0  # in standard deviations


def autocorrelate(draws: Floats, rho: float | Floats) -> Floats:
    """Turn independent normals (…, years, runs) in place into a stationary AR(1) of variance 1."""
    if np.any(rho):
        for year in range(1, draws.shape[-2]):
            draws[..., year, :] = (
                rho * draws[..., year - 1, :] + np.sqrt(1 - rho**2) * draws[..., year, :]
            )
    return draws


@functools.lru_cache(2)
def sequences(rho: float, seed: int) -> Floats:
    """(NOISE_YEARS, SEQUENCES): ε/σ, clipped. Never written to."""
    draws = np.random.default_rng(seed).standard_normal((NOISE_YEARS, SEQUENCES))
    draws[1:] *= math.sqrt(1 - rho**2)
    # The same recursion by doubling, as a loop over this many years would be slow.
    lag = 1
    while lag < NOISE_YEARS and abs(rho) ** lag > 1e-9:
        draws[lag:] += rho**lag * draws[:-lag]
        lag *= 2
    return draws.clip(-CLIP, CLIP, out=draws)


@functools.lru_cache(4)
def luck(sigma: float, rho: float, seed: int) -> Floats:
    """exp(ε) of the first sequence, for whatever follows a single run."""
    return np.exp(sigma * sequences(rho, seed)[:, 0])
