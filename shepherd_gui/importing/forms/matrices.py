"""Leslie and stage matrices."""

import math
import re

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.findings import listed
from shepherd_gui.importing.formats.cells import address, age_of, cell_text, is_number, key_of
from shepherd_gui.importing.forms.schedule import Schedule, finish
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.model.population import MAX_CLASSES, MAX_DURATION
from shepherd_gui.model.problems import InputError

_TOO_YOUNG = re.compile(
    r"juv|immat|young|larv|seed|sapling|nymph|hatch|fry|parr|smolt|sub.?adult|pre.?(repro|breed|recruit)|non.?(repro|breed)|calf|calves|chick|cub|pup|egg"
)


def read_matrix(reader: Reader) -> None:
    rows = reader.rows
    columns = [c for c in reader.survey.columns if any(is_number(reader.cells[r][c]) for r in rows)]
    labels = [c for c in reader.survey.columns if c not in columns]
    if len(columns) == len(rows) + 1 and (np.diff(reader.column(columns[0])) == 1).all():
        labels = [columns.pop(0)]
    if len(rows) > MAX_CLASSES:
        raise InputError(f"has more than the limit of {MAX_CLASSES} classes")
    if len(columns) != len(rows):
        raise InputError(
            f"a matrix must be square, but this has {len(rows)} rows and {len(columns)} columns "
            "of numbers"
        )
    if labels:
        names = [key_of(reader.cells[row][labels[0]]) for row in rows]
        by_name = {key_of(reader.survey.heading(column)): column for column in columns}
        if sorted(by_name) == sorted(names):
            columns = [by_name[name] for name in names]
    matrix = np.column_stack([reader.column(column) for column in columns])
    for i, j in np.argwhere(np.isnan(matrix)).tolist():
        if reader.cells[rows[i]][columns[j]] != "":
            raise reader.error(rows[i], columns[j], "is missing; a matrix needs every entry")
    matrix = np.nan_to_num(matrix)

    def described(i: int, j: int) -> str:
        target = reader.cells[rows[i]][labels[0]] if labels else f"class {i + 1}"
        return (
            f"{address(rows[i], columns[j])} ({reader.survey.heading(columns[j])} → {target}: "
            f"{matrix[i, j]:g})"
        )

    stray = [described(i, j) for i, j in np.argwhere(matrix).tolist() if i and i - j not in (0, 1)]
    if stray:
        raise InputError(
            "this model cannot hold the matrix: all births must enter the first class, and "
            f"survivors may only stay or move up one. These cells do otherwise: {listed(stray, 20)}"
        )
    advance, stay = np.append(np.diag(matrix, -1), 0.0), np.diag(matrix).copy()
    fecundity = matrix[0].copy()
    staged = bool(stay[1:-1].any())
    name = (
        cell_text(reader.cells[rows[0]][labels[0]]) if labels else reader.survey.heading(columns[0])
    )
    if _corner_stays(reader, address(rows[0], columns[0]), name, stay, advance[0]):
        fecundity[0], staged = 0.0, True
    else:
        stay[0] = 0.0
    for j, survival in enumerate(advance + stay):
        if survival > 1 + 1e-9 or stay[j] >= 1:
            raise reader.error(
                rows[min(j + 1, len(rows) - 1)],
                columns[j],
                f"makes its class's survival {survival:g}, which is impossible; is the matrix "
                "transposed?",
            )
    schedule = Schedule(
        1, {"survival": np.minimum(advance + stay, 1).tolist(), "fecundity": fecundity.tolist()}
    )
    if staged:
        schedule.columns["duration"] = list(map(_duration, advance.tolist(), stay.tolist()))
    schedule.complete = True
    if reader.options.recruit_age:
        schedule.first_age = reader.options.recruit_age
    reader.note(
        f"A {'stage' if staged else 'Leslie'} matrix of {len(rows)} classes. Its top row counts "
        "entrants to the first class, so the newborn survival is 1."
    )
    finish(schedule, reader.options, reader.findings)


def _corner_stays(reader: Reader, cell: str, name: str, stay: Floats, advance: float) -> bool:
    """The corner is births in a Leslie matrix, and staying put in a stage matrix."""
    if stay[0] == 0:
        return False
    if reader.options.corner:
        return reader.options.corner == "staying"
    if stay[0] > 1 - advance + 1e-9:
        return False
    aged = age_of(name) is not None
    stays = bool(stay[1:-1].any() or _TOO_YOUNG.search(name.lower()))
    if not stays and not aged and stay[-1]:
        raise InputError(
            f"is cell {cell} births to the first class, or the share of it that stays there? Say "
            "which (--corner births or --corner staying)"
        )
    meaning = (
        "staying in the first stage, not as births"
        if stays
        else "births, not as staying in the first class"
    )
    reader.warn(f"{cell} is read as {meaning} (--corner).")
    return stays


def _duration(advance: float, stay: float) -> float:
    """The w for which P = f^w (1 − f) / (1 − f^w), with f = P + Q."""
    survival = advance + stay
    if stay == 0:
        return 1.0
    if advance == 0:
        return MAX_DURATION
    if survival >= 1:
        return min(1 / advance, MAX_DURATION)
    return min(math.log(advance / (1 - stay)) / math.log(survival), MAX_DURATION)
