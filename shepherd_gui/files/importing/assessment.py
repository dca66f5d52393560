"""One model from the files of one stock's assessment."""

import numpy as np

from shepherd_gui.engine.stock import Floats
from shepherd_gui.files.importing.lowestoft import QUANTITIES, AssessmentFile
from shepherd_gui.files.importing.numbers_at_age import (
    CATCH_WARNING,
    AgeByYear,
    cohort_survival,
    from_numbers,
    observed_numbers,
)
from shepherd_gui.files.importing.options import ImportOptions
from shepherd_gui.files.importing.reader import Findings
from shepherd_gui.files.importing.schedule import Schedule, finish
from shepherd_gui.model.problems import InputError


def combine_assessment(
    files: list[AssessmentFile], options: ImportOptions, findings: Findings
) -> None:
    data = _by_quantity(files)
    plus_group = options.plus_group is not False  # the convention of these assessments
    if not data.keys() & {"numbers", "mortality"}:
        if any(file.quantity == "catch" for file in files):
            findings.warnings.append(CATCH_WARNING)
        else:
            findings.warnings.append(
                "A model needs the stock's numbers or its natural mortality: import the "
                "assessment's files together."
            )
        return
    if data.keys() == {"numbers"}:
        from_numbers(data["numbers"], plus_group, options, findings)
        return
    recent = {
        name: _recent_mean(name, values, options.recent_years) for name, values in data.items()
    }
    findings.account.append(
        f"Rates, weights and maturity are means of the last {options.recent_years} years "
        "(--recent-years)."
    )
    first_age = (
        next(iter(data.values())).first_age if options.recruit_age is None else options.recruit_age
    )
    schedule = _mortality(data, recent, first_age, plus_group, findings)
    schedule.columns |= {
        name: recent[name].tolist() for name in ("weight", "maturity") if name in recent
    }
    fecundity = np.ones(schedule.classes) * recent.get("weight", 1.0) * recent.get("maturity", 1.0)
    fecundity[0] *= first_age > 0
    schedule.columns["fecundity"] = fecundity.tolist()
    if lacking := [QUANTITIES[name] for name in ("weight", "maturity") if name not in data]:
        findings.warnings.append(
            f"No file gives {' or '.join(lacking)}, so 1 stands in at every age."
        )
    else:
        findings.account.append("Fecundity is maturity × weight, so X is the spawning biomass.")
    if "numbers" in data:
        findings.parts["observed"] = observed_numbers(data["numbers"])
        if not lacking and (
            pairs := _stock_recruit(data, first_age, schedule.columns["survival"][0])
        ):
            findings.parts["stock_recruit"], schedule.extra["r"] = pairs, 1.0
    finish(schedule, options, findings)


def _by_quantity(files: list[AssessmentFile]) -> dict[str, AgeByYear]:
    used = [file for file in files if file.quantity not in ("catch", "other")]
    seen: dict[str, AssessmentFile] = {}
    for file in used:
        if file.quantity in seen:
            raise InputError(
                f"{seen[file.quantity].name} and {file.name} both hold "
                f"{QUANTITIES[file.quantity]}; import one of them"
            )
        first = used[0]
        if (file.data.first_age, file.data.values.shape[1]) != (
            first.data.first_age,
            first.data.values.shape[1],
        ):
            raise InputError(
                f"{file.name} ({file.data.extent}) and {first.name} ({first.data.extent}) have "
                "different ages; are they of one stock?"
            )
        seen[file.quantity] = file
    return {quantity: file.data for quantity, file in seen.items()}


def _recent_mean(name: str, data: AgeByYear, years: int) -> Floats:
    columns = [column[np.isfinite(column)][-years:] for column in data.values.T]
    for age, column in enumerate(columns, data.first_age):
        if not column.size:
            raise InputError(f"the file of {QUANTITIES[name]} has no value for age {age}")
    return np.array([column.mean() for column in columns])


def _mortality(
    data: dict[str, AgeByYear],
    recent: dict[str, Floats],
    first_age: int,
    plus_group: bool,
    findings: Findings,
) -> Schedule:
    """Natural survival and fishing kept apart, from whichever two of N, M and F there are."""
    natural, fishing = recent.get("mortality"), recent.get("fishing")
    if natural is None or (fishing is None and "numbers" in data):
        observed = np.array(cohort_survival(data["numbers"], plus_group, findings))
        observed[-1] = observed[-2]
        total = -np.log(np.maximum(observed, 1e-12))
        if natural is not None:
            fishing = np.maximum(total - natural, 0)
        elif fishing is not None:
            # The survival of cohorts is that of all years, so the F taken out of it must be too.
            natural = np.maximum(total - np.nanmedian(data["fishing"].values, axis=0), 1e-3)
        else:
            natural = total
    survival = np.exp(-natural)
    survival[-1] *= plus_group
    schedule = Schedule(first_age, {"survival": survival.tolist()}, real_fecundity=False)
    schedule.includes_fishing = fishing is None and "mortality" not in data
    if fishing is not None and fishing.max() > 0:
        schedule.fishing = float(fishing.max())
        schedule.columns["selectivity"] = (fishing / fishing.max()).tolist()
        findings.account.append(
            f"Survival is natural mortality alone, and F = {schedule.fishing:.3g} at the most "
            "fished age is set apart from it, so fishing counts once."
        )
    findings.account.append(f"The last age is {'' if plus_group else 'not '}taken as a plus group.")
    return schedule


def _stock_recruit(
    data: dict[str, AgeByYear], first_age: int, first_survival: float
) -> dict[str, object] | None:
    """Each year's spawning biomass, with the recruits that it produced."""
    numbers = data["numbers"]

    def row(name: str, year: int) -> Floats:
        index, values = year - data[name].first_year, data[name].values
        return values[index] if 0 <= index < len(values) else np.full(values.shape[1], np.nan)

    pairs = []
    for year in range(numbers.first_year, numbers.first_year + len(numbers.values)):
        stock = float((row("numbers", year) * row("weight", year) * row("maturity", year)).sum())
        # The model's recruits are those entering its first class, which is age 1 at the least.
        recruits = float(row("numbers", year + first_age)[0]) * (1 if first_age else first_survival)
        if stock > 0 and recruits > 0:
            pairs.append((stock, recruits))
    if len({stock for stock, _ in pairs}) < 5:
        return None
    stocks, recruited = zip(*pairs, strict=True)
    return {"source": "the assessment", "stock": stocks, "recruits": recruited}
