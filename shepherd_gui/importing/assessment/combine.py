"""Whether the tables of an assessment make a stock, and the steps from them to it."""

from dataclasses import replace

from shepherd_gui.importing.assessment.alignment import align, known_ages
from shepherd_gui.importing.assessment.landings import (
    LANDINGS_ROLES,
    recognise_landings,
    with_landings,
)
from shepherd_gui.importing.assessment.last_catch import up_to_last_catch, up_to_year
from shepherd_gui.importing.assessment.roles import ROLES, role_by_name
from shepherd_gui.importing.assessment.sorting import BY_AGE, Sorted, choose
from shepherd_gui.importing.assessment.stock.build import build
from shepherd_gui.importing.assessment.typed import TYPED, typed_table
from shepherd_gui.importing.assessment.units import in_stated_units
from shepherd_gui.importing.findings import Findings, listed
from shepherd_gui.importing.formats.foreign import foreign_format
from shepherd_gui.importing.forms.numbers_at_age import (
    CATCH_WARNING,
    from_numbers,
)
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.problems import InputError

# What a stock needs, and what would serve.
_NEEDED = {
    "numbers": (
        "the assessment's estimated numbers at age by year (n.txt, natage.csv, SAM's ntable), or "
        "a summary with SSB and recruits"
    ),
    "fishing": "its estimated F at age by year (f.txt, fatage.csv, SAM's faytable)",
    "mortality": (
        "a table of M by age (natmor.txt, nm.dat, natmort.csv), or M typed in (--natural-mortality)"
    ),
    "maturity": (
        "a table of the share mature by age (matprop.txt, mo.dat, maturity.csv), or the shares "
        "typed in (--maturity)"
    ),
    "weight": (
        "a table of weight by age (west.txt, sw.dat, wstock.csv), or the catch weights given "
        "that role"
    ),
}


def combine(
    entries: list[Sorted], whole: bool, options: ImportOptions, findings: Findings
) -> list[Sorted]:
    """A `whole` assessment makes a model only if it has every table that is needed.

    Returns the tables that were used, with those that were typed.
    """
    recognise_landings(entries, findings)
    typed = [role for role, option in TYPED.items() if getattr(options, option)]
    chosen = choose([entry for entry in entries if entry.role not in typed], findings)
    for role in typed:
        given = (known_ages(d) for r in BY_AGE if r in chosen and (d := chosen[r].data))
        ages = next(filter(None, given), range(0))
        table, content = typed_table(role, getattr(options, TYPED[role]), ages)
        chosen[role] = Sorted(table.name, table, role, content, by_user=True)
        for entry in entries:
            if entry.role == role:
                entry.remark, entry.doubt = "passed over for what you typed", ""
    entries = [*entries, *(chosen[role] for role in typed)]
    _make_stock(entries, chosen, whole, options, findings)
    return [entry for entry in entries if entry.used]


def _make_stock(
    entries: list[Sorted],
    chosen: dict[str, Sorted],
    whole: bool,
    options: ImportOptions,
    findings: Findings,
) -> None:
    _check_unread(entries, chosen, findings)
    _substitute(chosen, whole and not options.partial, findings)
    _account_for(entries, chosen, findings)
    summary = chosen["summary"].content if "summary" in chosen else None
    summarised = summary and {"stock", "recruits"} <= summary.series.keys() and "fishing" in chosen
    findings.missing = [
        r for r in _NEEDED if r not in chosen and not (r == "numbers" and summarised)
    ]
    lacks = [
        f"No table gives {ROLES[role]}. What would serve: {_NEEDED[role]}."
        for role in findings.missing
    ]
    if not chosen.keys() & {"numbers", "mortality"} or (whole and lacks and not options.partial):
        if chosen.keys() == {"catch"}:
            findings.warnings.append(CATCH_WARNING)
        unread = (entry for entry in entries if entry.content is None and not entry.role)
        findings.warnings += lacks + [f"{entry.name} was {entry.remark}." for entry in unread][:8]
        if chosen.keys() & {"numbers", "mortality"}:
            findings.warnings.append(
                "Nothing was imported. You can go on with placeholders instead (--partial)."
            )
        return
    for role, entry in chosen.items():
        entry.used |= role in (*BY_AGE, "summary", "catch_total")
    if chosen.keys() & set(BY_AGE) == {"numbers"} and (numbers := chosen["numbers"].data):
        plus_group = numbers.plus_group or not chosen["numbers"].is_stated
        from_numbers(replace(numbers, plus_group=plus_group), options, findings)
        findings.idle |= dict.fromkeys(("fbar", "recent_years", "last_year"), "only N was read")
        return
    aligned = align(chosen, findings)
    if options.last_year is None:
        aligned = up_to_last_catch(aligned, chosen, findings)
    else:
        aligned = up_to_year(aligned, options.last_year, findings)
    aligned, units = in_stated_units(with_landings(aligned, chosen, findings), chosen, findings)
    build(aligned, units, chosen, options, findings)
    if "history" in findings.parts:
        findings.parts["history"]["doubts"] = findings.doubts
    findings.warnings += lacks


def _check_unread(entries: list[Sorted], chosen: dict[str, Sorted], findings: Findings) -> None:
    """A damaged table must not be quietly replaced by a default."""
    for entry in entries:
        if entry.content is None and not entry.role:
            role = role_by_name(entry.name)
            if role in BY_AGE and role not in chosen and not foreign_format(entry.name):
                raise InputError(
                    f"{entry.name} was {entry.remark}. Mend it, or leave it out (--file "
                    "ignore=NAME)."
                )
            role = "summary" if "summary" in entry.name.lower() else role
            if role in ("summary", *LANDINGS_ROLES) and role not in chosen:
                findings.warnings.append(f"{entry.name} was {entry.remark}.")


def _substitute(chosen: dict[str, Sorted], strict: bool, findings: Findings) -> None:
    for stand_in in () if strict else ("catch_weight", "landings_weight"):
        if "weight" not in chosen and stand_in in chosen:
            chosen["weight"] = chosen[stand_in]
            findings.doubt(
                "stand_in_weights",
                f"No table gives stock weights, so {chosen[stand_in].name} stands in for them. "
                "Import the stock weights, or give that table their role.",
            )


def _account_for(entries: list[Sorted], chosen: dict[str, Sorted], findings: Findings) -> None:
    said = []
    for entry in entries:
        said.append(f"{entry.name}: {entry.description}.")
        if len(entries) == 1 and entry.data:
            last = (f"{value:.4g}" for value in entry.data.values[-1])
            said.append(f"Its last row: {listed(last, 20)}.")
        passed_over = chosen.get(entry.role, entry) is not entry
        if entry.doubt and not passed_over:
            verdict = (
                f"is read as {entry.description.partition(',')[0]}, but"
                if entry.role
                else "is not used:"
            )
            text = (
                f"{entry.name} {verdict} {entry.doubt}. Give it another role if that is wrong "
                "(--file ROLE=NAME)."
            )
            # A name that clearly says so outweighs a careless title or type code.
            unnamed = role_by_name(entry.name) != entry.role
            if unnamed and entry.role in BY_AGE and entry in chosen.values():
                findings.doubt("doubtful_role", text)
            else:
                findings.warnings.append(text)
        if entry in chosen.values():
            said += [f"{entry.table.name}: {note}" for note in entry.notes.account]
            findings.warnings += [f"{entry.table.name} {note}" for note in entry.notes.warnings]
            entry.notes.warnings.clear()
    findings.account[:0] = said
