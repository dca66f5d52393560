"""Life tables: survival in any of its usual forms, with fecundity."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.formats.cells import age_of, is_number, is_plus_group, key_of
from shepherd_gui.importing.forms.schedule import Schedule, finish
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.importing.tables.survey import SURVIVAL_ROLES


def read_life_table(reader: Reader) -> None:
    roles = reader.survey.roles
    if not roles.keys() & set(SURVIVAL_ROLES):
        reader.need("survival")
    if not {"weight", "maturity"} <= roles.keys():
        reader.need("fecundity")
    first_age, plus_group = _ages(reader)
    source, survival = _survival(reader, plus_group)
    # Nobody reaches the rows after a survival of zero.
    classes = int(np.argmax(np.append(survival[:-1] == 0, True))) + 1
    if classes < len(reader.rows):
        reader.note(
            f"Nobody lives beyond row {reader.rows[classes - 1] + 1}, so the table ends there."
        )
        reader.rows = reader.rows[:classes]
    schedule = Schedule(first_age, {"survival": survival[:classes].tolist()})
    schedule.includes_fishing = source == "total_mortality"
    if source == "survivorship" and first_age > 0:
        schedule.newborn_survival = min(reader.column(roles[source])[0], 1.0)
    for role in (
        "fecundity",
        "duration",
        "weight",
        "catch_weight",
        "maturity",
        "selectivity",
        "fishing",
    ):
        if role in roles:
            schedule.columns[role] = _filled(reader, role, first_age).tolist()
    _settle_fishing(reader, schedule, source)
    if "fecundity" not in roles:
        pairs = zip(schedule.columns["weight"], schedule.columns["maturity"], strict=True)
        schedule.columns["fecundity"], schedule.real_fecundity = [w * m for w, m in pairs], False
        reader.note("Fecundity is maturity × weight, so X is the spawning biomass.")
    reader.note_unused(
        roles[role]
        for role in (source, "age", "fishing", *schedule.columns)
        if role in roles and (role == source or role not in SURVIVAL_ROLES)
    )
    finish(schedule, reader.options, reader.findings)


def _ages(reader: Reader) -> tuple[int, bool]:
    """Put the rows in order of age; return the first age, and whether the last is a plus group."""
    options, column = reader.options, reader.survey.roles.get("age")
    labels = [] if column is None else [reader.cells[row][column] for row in reader.rows]
    first, plus_group = 1, False
    if (
        column is not None
        and "duration" not in reader.survey.roles
        and any(age_of(c) is not None or is_number(c) for c in labels)
    ):
        ages = sorted(zip(reader.labels(column, age_of, "a whole age"), reader.rows, strict=True))
        first, reader.rows = ages[0][0], [row for _, row in ages]
        for expected, (age, row) in enumerate(ages, first):
            if age != expected:
                raise reader.error(
                    row,
                    column,
                    f"should be age {expected}: ages must rise by one, without gaps or repeats",
                )
        plus_group = is_plus_group(reader.cells[reader.rows[-1]][column])
    elif labels and age_of(labels[0]) == 0:
        first = 0
    elif options.recruit_age is None:
        reader.note("No ages are given, so the first row is taken as age 1 (--recruit-age).")
    first = first if options.recruit_age is None else options.recruit_age
    return first, plus_group if options.plus_group is None else options.plus_group


def _survival_source(reader: Reader) -> tuple[str, int]:
    roles = reader.survey.roles
    source = next(role for role in SURVIVAL_ROLES if role in roles)
    column = roles[source]
    if source == "survival" and key_of(reader.survey.heading(column)) in ("s", "sx"):
        values = reader.column(column)
        values = values[np.isfinite(values)]
        # Textbooks write S(x) for the head count too.
        if (
            values.size
            and values[0] > 1
            and (values == values.round()).all()
            and (np.diff(values) <= 0).all()
        ):
            if values[0] < 100:
                raise reader.error(
                    reader.rows[0],
                    column,
                    "could be a percentage or a head count: put % in the heading, or mark the "
                    "column as a head count (--column count=…)",
                )
            source = "count"
            roles[source] = roles.pop("survival")
    return source, column


def _survival(reader: Reader, plus_group: bool) -> tuple[str, Floats]:
    source, column = _survival_source(reader)
    values = reader.role(source, high=1 if source in ("survival", "death_share") else np.inf)
    staged = "duration" in reader.survey.roles
    for i, row in enumerate(reader.rows):
        last = i == len(values) - 1 and not staged and not plus_group
        if (
            np.isnan(values[i])
            and not last
            and not (source != "mortality" and (values[:i] == (source == "death_share")).any())
        ):
            raise reader.error(
                row, column, "is missing, and survival cannot be worked out without it"
            )
    if source in ("count", "survivorship"):
        if staged:
            raise reader.error(
                reader.rows[0],
                column,
                "cannot give the survival of stages: they need a yearly survival",
            )
        values = np.nan_to_num(values)
        if (np.diff(values) > 0).any():
            raise reader.error(
                reader.rows[int(np.argmax(np.diff(values) > 0)) + 1],
                column,
                "is larger than at the age before, but a cohort cannot grow",
            )
        following = np.append(values[1:], 0.0)
        survival = np.divide(following, values, out=np.zeros_like(values), where=values > 0)
        if plus_group and values.size > 1:
            survival[-1] = survival[-2]
            reader.note("The plus group is given the survival of the age before it.")
        return source, survival
    if source.endswith("mortality"):
        reader.warn(
            f'"{reader.survey.heading(column)}" is read as an instantaneous rate: survival = '
            "exp(−rate). If it is the share that dies each year, mark the column as that "
            "(--column death_share=…)."
        )
    survival = np.nan_to_num(
        {"survival": values, "death_share": 1 - values}.get(source, np.exp(-values))
    )
    if survival[-1] and not staged and survival[:-1].all():
        if plus_group:
            reader.note(f"The last age is a plus group, with survival {survival[-1]:.4g}.")
        else:
            survival[-1] = 0.0
            reader.warn(
                "The last age has a survival but no +, so nobody is taken to outlive it. If they "
                "do, make it a plus group (--plus-group)."
            )
    return source, survival


def _filled(reader: Reader, role: str, first_age: int) -> Floats:
    """A blank counts as zero only where zero is what it usually means."""
    values = reader.role(role, high=1 if role == "maturity" else np.inf)
    missing = np.isnan(values)
    before_breeding = np.cumsum(np.nan_to_num(values)) == 0
    for i in np.flatnonzero(missing):
        if not ((role in ("fecundity", "maturity") and before_breeding[i]) or first_age + i == 0):
            raise reader.error(
                reader.rows[i], reader.survey.roles[role], "is missing; write 0 if that is meant"
            )
    if missing.any():
        reader.note(f"Blank {role} at the youngest ages is read as 0.")
    return np.nan_to_num(values)


def _settle_fishing(reader: Reader, schedule: Schedule, source: str) -> None:
    rates = schedule.columns.pop("fishing", None)
    if not rates or not max(rates):
        return
    schedule.fishing, schedule.includes_fishing = max(rates), False
    schedule.columns["selectivity"] = [rate / max(rates) for rate in rates]
    if source == "total_mortality":
        survival = np.array(schedule.columns["survival"]) * np.exp(rates)
        schedule.columns["survival"] = survival.tolist()
        reader.note("Natural mortality is Z − F, so fishing counts once.")
    elif source != "mortality":
        reader.warn(
            "Survival is taken as natural, and F is applied on top. If it already includes "
            "fishing, ignore the F column."
        )
