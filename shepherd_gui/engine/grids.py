"""Filling a grid from coarse to fine, so that a rough picture is there from the start."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats, Indices
from shepherd_gui.engine.task import Task

_CELLS_AT_ONCE = 6  # so that the thread that gathers them seldom asks for the GIL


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


@dataclass(frozen=True)
class Plane:
    """layers[k, i, j] is the k-th number at (x[j], y[i]); NaN where nothing is known yet."""

    x: Floats
    y: Floats
    layers: Floats
    pending: NDArray[np.bool_]  # the cells that do not hold their own result yet

    @property
    def finished(self) -> float:
        return 1 - float(self.pending.mean())

    def codes(self, layer: int) -> NDArray[np.int8]:
        codes: NDArray[np.int8] = np.nan_to_num(self.layers[layer], nan=-1).astype(np.int8)
        return codes


def fill_plane(
    x: Floats, y: Floats, depth: int, cell: Callable[[float, float], Sequence[float]], task: Task
) -> Plane:
    """Compute `depth` numbers for every cell on all threads, publishing ever finer planes."""
    layers, done = np.full((depth, y.size * x.size), np.nan), np.zeros((y.size, x.size), bool)
    order = coarse_to_fine(y.size, x.size).tolist()

    def so_far() -> Plane:
        return Plane(x, y, layers[:, stand_ins(done)], ~done)

    def cells(first: int) -> list[Sequence[float]]:
        some = order[first : first + _CELLS_AT_ONCE]
        return [cell(float(x[i % x.size]), float(y[i // x.size])) for i in some]

    results = chain.from_iterable(task.map(cells, range(0, len(order), _CELLS_AT_ONCE)))
    for count, (index, numbers) in enumerate(zip(order, results, strict=True), 1):
        layers[:, index], done.flat[index] = numbers, True
        task.progress(count / len(order), "Mapping outcomes")
        task.publish(so_far)
    return so_far()
