"""Advice in words and in JSON."""

from typing import Any

from shepherd_gui.engine.fishery.chain import Chain
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.advice.options import Option, Outlook, obstacle
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.basis.wording import absences, limit_clause, limited_by
from shepherd_gui.studies.sheet import Caution
from shepherd_gui.studies.stock.status import fishing_now_name, last_assessed
from shepherd_gui.studies.wording import Facts, no_f_msy

_LIMIT = "its safe limit (B_lim)"
_TRENDING = 0.3  # F now this far from the last year's is no guide to the next


def points_sentence(points: Chain) -> str:
    if points.f_msy is None:
        return no_f_msy(absences(points)["F_MSY"])
    return f"On this basis F_MSY is {rounded(points.f_msy)}, {limit_clause(points)}."


def headline(terms: Terms, points: Chain, found: Outlook | None) -> str:
    if found is None and points.f_msy:
        return (
            f"On this basis the best sustainable yield comes at F = {rounded(points.f_msy)} "
            f"(F_MSY); {obstacle(terms)}."
        )
    if found is None:
        return points_sentence(points)
    if found.advised is None:
        cause = absences(points)["F_MSY"]
        return f"On this basis no catch is advised for {found.year}, as there is no F_MSY: {cause}."
    opening, later = f"On this basis the advised catch for {found.year} is", found.year + 1
    if found.ruling == "zero":
        return f"{opening} zero: even unfished, the stock stays below {_LIMIT} in {later}."
    why = {
        "f_msy": f"that gives the best sustainable yield (F_MSY), limited by {limited_by(points)}",
        "trigger": "fishing is cut back from F_MSY, as the stock is small (below B_trigger)",
        "b_lim": f"any more would leave the stock below {_LIMIT} in {later}",
    }[str(found.ruling)]
    catch, fishing = terms.amount(found.advised.catch), rounded(found.advised.F)
    return f"{opening} {catch}, at F = {fishing}: {why}."


def facts(terms: Terms, found: Outlook | None) -> Facts:
    if found is None or found.advised is None:
        return ()
    return (
        (f"Advised catch, {found.year}", terms.amount(found.advised.catch)),
        (f"Advised F, {found.year}", rounded(found.advised.F)),
    )


def notes(terms: Terms, points: Chain, found: Outlook | None) -> tuple[str, ...]:
    method = (
        "This follows the steps of ICES's working groups, but it is not ICES's advice, which "
        "rests on their own choices."
    )
    if found is None:
        missing = f"There is no advised catch: {obstacle(terms)}."
        return points_sentence(points) if points.f_msy else missing, method
    scenario, interim = terms.scenario, found.interim
    given = "F ="
    if scenario.advice.interim_catch is None and scenario.advice.interim_f is None:
        given = f"{fishing_now_name(scenario)} ="
    recruits = rounded(found.recruits, 6, scenario.model.units.numbers)
    source = "their geometric mean" if scenario.advice.recruits is None else "as entered"
    assumed = (
        f"The interim year {found.year - 1} has {given} {rounded(interim.F)} and a catch of "
        f"{terms.amount(interim.catch, 5)}. New recruits are {recruits}, {source}. Each option's "
        "stock is that at spawning, and its F is kept for the year after."
    )
    unreached = (
        f"{option.name} cannot be reached: {option.reason}."
        for option in found.options
        if option.reason and not option.name.startswith(("F_", "Advice"))
    )
    return *[points_sentence(points)] * bool(found.advised), assumed, *unreached, method


def _interim_cautions(terms: Terms, found: Outlook | None) -> list[Caution]:
    settings, last = terms.scenario.advice, last_assessed(terms.scenario)
    if (
        found is None
        or last is None
        or (settings.interim_catch, settings.interim_f) != (None, None)
    ):
        return []
    if abs(found.interim.F - last.fishing) <= _TRENDING * last.fishing:
        return []
    text = (
        f"{found.year - 1} is fished at F now, {rounded(found.interim.F)}, but F was "
        f"{rounded(last.fishing)} in {last.year}. Enter that year's expected catch or F."
    )
    return [Caution("interim_f", text)]


def cautions(terms: Terms, found: Outlook | None) -> list[Caution]:
    settings = terms.scenario.advice
    if found is None and settings != type(settings)():
        text = f"The interim year, recruits and options are not used: {obstacle(terms)}."
        return [Caution("options_unused", text)]
    own = found.options[len(found.options) - len(settings.options) :] if found else ()
    return _interim_cautions(terms, found) + [
        Caution("unreachable", f"{option.name} cannot be reached: {option.reason}.")
        for option in own
        if option.reason
    ]


def outlook_json(found: Outlook | None) -> dict[str, Any]:
    if found is None:
        return {"interim": None, "advised": None, "options": [], "recruits": None}
    options = [option.json(found.interim) for option in found.options]
    interim = Option("Interim year", found.year - 1, found.interim).json(found.interim)
    return {
        "interim": interim | {"catch_change": None},
        "advised": options[0] if found.advised else None,
        "options": options,
        "recruits": found.recruits,
    }
