"""A PIP as CSV, one row to a cell."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.evolution.contests import OUTCOMES
from shepherd_gui.engine.evolution.pip import CompetitionGrid, InvasionGrid


def _numbers(values: Floats) -> Iterator[str]:
    return (repr(value) if np.isfinite(value) else "" for value in values.tolist())


def pip_arrays(grid: InvasionGrid | CompetitionGrid, capacity: float) -> dict[str, object]:
    """The same columns as (mutants, residents) arrays, beside the two axes."""
    axes = {"resident": grid.strategies, "mutant": grid.strategies}
    if isinstance(grid, InvasionGrid):
        return {**axes, "invasion": grid.values}
    means = {
        "resident_mean": capacity * grid.resident_means,
        "mutant_mean": capacity * grid.mutant_means,
    }
    return {**axes, **means, "outcome": np.array([*OUTCOMES, ""])[grid.outcomes]}


def write_pip(grid: InvasionGrid | CompetitionGrid, capacity: float, file: BinaryIO) -> None:
    """Means are in the stock's own units, with `capacity` as K."""
    strategies = list(_numbers(grid.strategies))
    if isinstance(grid, InvasionGrid):
        file.write(b"resident,mutant,invasion\n")
    else:
        file.write(b"resident,mutant,resident_mean,mutant_mean,outcome\n")
        outcomes = grid.outcomes
    for j, resident in enumerate(strategies):
        if isinstance(grid, InvasionGrid):
            columns = [_numbers(grid.values[:, j])]
        else:
            means = grid.resident_means, grid.mutant_means
            columns = [_numbers(capacity * values[:, j]) for values in means]
            columns.append(OUTCOMES[code] if code >= 0 else "" for code in outcomes[:, j])
        rows = zip(strategies, *columns, strict=True)
        file.write("".join(f"{resident},{','.join(row)}\n" for row in rows).encode())
