"""Filling a grid from coarse to fine, so that a rough picture is there from the start."""

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.stock import Floats

Indices = NDArray[np.intp]


def evenly_spaced(low: float, high: float, points: int) -> Floats:
    """Rounded, so that two grids agree exactly on the points that they share."""
    return np.array([float(f"{value:.13g}") for value in np.linspace(low, high, points)])


def _coarsest(shape: tuple[int, ...]) -> int:
    return 1 << max(0, (max(shape) // 6).bit_length() - 1)


def coarse_to_fine(*shape: int) -> Indices:
    """Flat indices of a grid: every 16th along each axis (say), then every 8th, and so on."""
    bits = np.bitwise_or.reduce(np.broadcast_arrays(*np.ogrid[tuple(map(slice, shape))]))
    bits |= _coarsest(shape)
    return np.argsort(-(bits & -bits).ravel(), kind="stable")


def stand_ins(done: NDArray[np.bool_]) -> Indices:
    """For each cell, the flat index of itself if it is done, else of a coarser one that is."""
    flat = np.arange(done.size).reshape(done.shape)
    chosen = flat.copy()
    stride = 2
    while stride <= _coarsest(done.shape):
        corners = flat[np.ix_(*(np.arange(n) // stride * stride for n in done.shape))]
        chosen = np.where(done.flat[chosen], chosen, corners)
        stride *= 2
    return chosen
