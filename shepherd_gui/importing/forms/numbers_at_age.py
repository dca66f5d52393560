"""Numbers at age by year: survival from following each cohort."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.findings import Findings, listed
from shepherd_gui.importing.formats.cells import address
from shepherd_gui.importing.forms.grids import AgeByYear, read_grid
from shepherd_gui.importing.forms.schedule import Schedule, finish
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.model.problems import InputError

CATCH_WARNING = (
    "This is catch at age, not stock numbers at age. Catches follow the fishery's effort and "
    "selectivity, so they give no survival and no model. Import the assessment's stock numbers."
)


def read_numbers_at_age(reader: Reader) -> None:
    numbers = read_grid(reader)
    reader.note(f"Numbers at age for {numbers.extent}.")
    from_numbers(numbers, reader.options, reader.findings)


def _accumulates(numbers: AgeByYear, findings: Findings) -> bool:
    """Whether an unmarked last age is a plus group: then it follows itself and the age before."""
    values = numbers.values
    if values.shape[1] < 2:
        return False
    known = (values[1:, -1] > 0) & (values[:-1, -2] > 0) & (values[:-1, -1] >= 0)
    if known.sum() < 2:
        return False
    after, younger, same = values[1:, -1][known], values[:-1, -2][known], values[:-1, -1][known]
    alone, pooled = np.log(after / younger), np.log(after / (younger + same))
    earlier = np.full(1, np.nan)
    if values.shape[1] > 2:
        with np.errstate(divide="ignore", invalid="ignore"):
            earlier = np.log(values[1:, -2] / values[:-1, -3])
    usual = np.median(earlier[np.isfinite(earlier)]) if np.isfinite(earlier).any() else np.inf
    spread, pooled_spread = (abs(each - np.median(each)).mean() for each in (alone, pooled))
    steadier = known.sum() >= 4 and pooled_spread < 0.75 * spread and spread > 0.01
    jumps = np.median(alone) - usual > 0.15 and pooled_spread <= 1.5 * spread + 1e-3
    found = bool(
        np.median(pooled) < 0 and (steadier or jumps or (np.median(alone) > 0 and usual < 0))
    )
    if found:
        findings.warnings.append(
            f"Age {numbers.ages[-1]} has no +, but it accumulates fish, so it is taken as a plus "
            "group (--no-plus-group)."
        )
    return found


def from_numbers(numbers: AgeByYear, options: ImportOptions, findings: Findings) -> None:
    plus_group = options.plus_group
    if plus_group is None:
        plus_group = numbers.plus_group or _accumulates(numbers, findings)
    first_age = numbers.ages[0] if options.recruit_age is None else options.recruit_age
    survival = cohort_survival(numbers, plus_group, findings)
    fecundity = [float(first_age + i > 0) for i in range(len(survival))]
    findings.warnings.append(
        "Numbers at age hold no fecundity, so every class has a placeholder of 1. Enter yours in "
        "the life table."
    )
    findings.lacking.append("fecundity")
    columns = {"survival": survival, "fecundity": fecundity}
    finish(
        Schedule(first_age, columns, real_fecundity=False, includes_fishing=True), options, findings
    )
    findings.parts["observed"] = observed_numbers(numbers)


def observed_numbers(numbers: AgeByYear) -> dict[str, object]:
    def column(values: Floats) -> dict[str, object]:
        return {"values": [None if np.isnan(value) else value for value in values.tolist()]}

    adults = numbers.values[:, int(numbers.first_age == 0) :].sum(axis=1)
    years = list(numbers.years)
    return {"years": years, "recruits": column(numbers.values[:, 0]), "adults": column(adults)}


def cohort_survival(numbers: AgeByYear, plus_group: bool, findings: Findings) -> list[float]:
    """The median of x_(i+1)(n+1) / x_i(n) for each age, then the plus group's survival or 0."""
    before, after = numbers.values[:-1, :-1].copy(), numbers.values[1:, 1:]
    if before.size == 0:
        raise InputError("needs at least two ages and two years to follow a cohort")
    if plus_group:
        before[:, -1] += numbers.values[:-1, -1]
        findings.account.append(
            "The last age is a plus group: it and the age before share one survival."
        )
    ratios = np.divide(after, before, out=np.full(before.shape, np.nan), where=before > 0)
    medians = []
    for i, column in enumerate(ratios.T):
        age, known = numbers.ages[i], column[np.isfinite(column)]
        if known.size == 0:
            raise InputError(
                f"no cohort can be followed from age {age} to {age + 1}: that needs two years in "
                "a row"
            )
        medians.append(float(np.median(known)))
        if medians[-1] > 1:
            raise InputError(
                f"cohorts grow from age {age} to {age + 1} (median ratio {medians[-1]:.3g}), so "
                "these are not stock numbers; catch at age and survey indices look like this"
            )

    def place(year: int, age: int) -> str:
        return address(*numbers.places[year, age]) if numbers.places else str(numbers.years[year])

    suspects = [
        f"{ratios[y, a]:.3g} from {place(y, a)} ({numbers.years[y]}, "
        "age "
        f"{numbers.ages[a]}) to {place(y + 1, a + 1)}"
        for y, a in np.argwhere(ratios > 1).tolist()
    ]
    if suspects:
        findings.warnings.append(
            f"A survival above 1 points to a wrong cell: {listed(suspects, 5)}. The median is "
            "barely moved by such cells."
        )
    findings.account.append(
        f"Survival is the median over cohorts: {listed((f'{m:.3f}' for m in medians), 12)}."
    )
    return [*medians, medians[-1] if plus_group else 0.0]
