"""Leslie and stage matrices."""

import math

import numpy as np

from shepherd_gui.files.importing.findings import listed
from shepherd_gui.files.importing.forms.reader import Reader
from shepherd_gui.files.importing.forms.schedule import Schedule, finish
from shepherd_gui.files.importing.tables.cells import address, is_number, key_of
from shepherd_gui.model.population import MAX_DURATION
from shepherd_gui.model.problems import InputError


def read_matrix(reader: Reader) -> None:
    rows = reader.rows
    columns = [c for c in reader.survey.columns if any(is_number(reader.cells[r][c]) for r in rows)]
    labels = [c for c in reader.survey.columns if c not in columns]
    if len(columns) == len(rows) + 1 and (np.diff(reader.column(columns[0])) == 1).all():
        labels = [columns.pop(0)]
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
    # The corner is births in a Leslie matrix, and staying put in a stage matrix.
    if staged and 0 < stay[0] <= 1 - advance[0]:
        fecundity[0] = 0.0
        reader.warn(
            f"{address(rows[0], columns[0])} is read as staying in the first stage, not as births."
        )
    else:
        if 0 < stay[0] <= 1 - advance[0]:
            reader.warn(
                f"{address(rows[0], columns[0])} is read as births, not as staying in the first "
                "class."
            )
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
    if reader.options.recruit_age:
        schedule.first_age = reader.options.recruit_age
    reader.note(
        f"A {'stage' if staged else 'Leslie'} matrix of {len(rows)} classes. Its top row counts "
        "entrants to the first class, so the newborn survival is 1."
    )
    finish(schedule, reader.options, reader.findings)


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
