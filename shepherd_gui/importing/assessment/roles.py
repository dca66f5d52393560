"""What a table of an assessment holds, judged from its name, title, type code and values."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.tables.headings import words_of
from shepherd_gui.model.base import did_you_mean
from shepherd_gui.model.field_data import TABLE_ROLES
from shepherd_gui.model.problems import InputError

# The roles that a user can give a table.
ROLES = TABLE_ROLES | {"ignore": "not used"}
# Kinds of table that are known, and of no use to the model.
ASIDE = {
    "survey": "survey",
    "index": "index",
    "script": "script or document",
    "discards_total": "total discards",
    "terminal": "starting F of a VPA",
    "diagnostic": "uncertainty or diagnostic",
    "total_mortality": "total mortality",
}
DESCRIPTIONS = ROLES | ASIDE
MOST_SHARE = 1.05  # a share can pass 1 by rounding

# Abbreviations of the Lowestoft suite, SAM, FLR and ICES's TAF.
_SHORT_NAMES = {
    "numbers": "n natage naa nage stockn stknum popn ntable nhat",
    "fishing": "f fatage faa fage fay faytable fmort fishmort ftable harvest",
    "mortality": "m nm natmor natmort matage maa nmort mort",
    "maturity": "mo mat matprop propmat pmat",
    "weight": "sw west wstock stockwt stkwt swt swaa",
    "catch_weight": "cw weca wcatch catchwt cwt cwaa",
    "landings_weight": "lw wela weland wlandings",
    "fishing_before": "pf fprop propf fspwn",
    "natural_before": "pm mprop propm mspwn",
    "catch": "cn canum catage caa catchn",
    "catch_total": "la caton laton",
    "landings": "ln latage lanum landnum landn",
    "landed_share": "lf landfrac",
    "discards": "dn datage disnum dinum",
    "discards_total": "diston",
    "discard_weight": "dw wedis wedi wdiscards",
    "terminal": "fo fn fold flast",
    "total_mortality": "z zatage",
}
_ROLE_OF = {name: role for role, names in _SHORT_NAMES.items() for name in names.split()}
# Programs disagree on 12, and write 2 for anything.
_CODES = {
    1: "catch_total", 2: "catch", 3: "catch_weight", 4: "weight", 5: "mortality", 6: "maturity",
    7: "fishing_before", 8: "natural_before", 9: "terminal", 10: "terminal", 11: "fishing",
    12: "numbers fishing", 13: "numbers", 21: "discards_total", 22: "discards",
    23: "discard_weight", 24: "catch_total", 25: "catch", 26: "catch_weight", 27: "fishing",
    28: "numbers",
}  # fmt: skip
_CODE_WEIGHTS: dict[int | None, float] = {2: 1.1, 4: 3.2, 5: 3.2, 6: 3.2}  # a title has 3
_WEIGHT = r"\b(weights?|wts?|wgt|mass|waa)\b"
_BEFORE = r"\b(prop\w*|before|spwn|spawn\w*|fraction|share)\b"
# The first row whose patterns are all found decides.
_PHRASES = (
    ("maturity", r"\b(matur\w*|ogive)\b(?! (stock|biomass|fish))"),
    ("discard_weight", _WEIGHT, r"\bdis(c\w*)?\b"),
    ("catch_weight", _WEIGHT, r"\bcatch"),
    ("landings_weight", _WEIGHT, r"\bland"),
    ("weight", _WEIGHT, r"\b(stock|spawning|population)\b"),
    ("weight catch_weight", _WEIGHT),
    ("fishing_before", _BEFORE, r"\b(f|fishing|harvest)\b", r"^(?!.*spawners)"),
    ("natural_before", _BEFORE, r"\b(m|natural)\b", r"^(?!.*spawners)"),
    ("mortality", r"\bnat\w* mort"),
    ("terminal", r"\b(f|fishing)\b", r"\b(oldest|last year|terminal)\b"),
    ("fishing", r"\bfishing mort|\bf at age|\bharvest\b"),
    ("total_mortality", r"\btotal mort"),
    ("landed_share", r"\bland\w* (frac|prop|share)|\b(frac|prop|share)\w* (\w+ ){0,3}landed"),
    ("discards discards_total", r"\bdiscard"),
    ("catch catch_total", r"\bcatch"),
    ("landings catch_total", r"\blandings?\b"),
    ("numbers", r"\b(numbers?|abundance|n at age|stock n|stock size)\b"),
    ("mortality", r"\bm at age"),
)
_SURVEY = re.compile(
    r"survey\w*|\w*ibts\w*|bts|bits|tun|tuning|fleets?|[cl]pue|acoustic|heras|effort|indices"
)
_DIAGNOSTIC = re.compile(r"sd|se|cv|lo|hi|low|high|res|resid\w*|retro\w*|mohn\w*|log")
_SCRIPTS = (
    "r rmd qmd rproj py ipynb m jl sh bat cpp c h tpl md html htm pdf doc docx pptx tex bib png "
    "jpg jpeg svg gif eps log yml yaml json toml cfg ini exe dll so o zip gz shepherd"
)
_ORDINARY = "txt dat csv tsv tab prn low xlsx xls xlsm xlsb ods out"


@dataclass(frozen=True)
class Judgement:
    role: str  # "" where nothing tells
    score: float = 0.0
    doubt: str = ""  # what spoke against it


def role_named(text: str) -> str:
    """A role as a user writes it: by its key, its description or a usual file name."""
    key = "_".join(words_of(text))
    roles = [key] if key in ROLES else ["ignore"] if key in ("", "none", "skip") else []
    roles += [role for role, name in ROLES.items() if key == "_".join(words_of(name))]
    roles += _from_name(text)[0]
    if not roles:
        raise InputError(f'"{text}" is not a role of a file; {did_you_mean(text, ROLES)}')
    return roles[0] if roles[0] in ROLES else "ignore"


def _name_words(name: str) -> list[str]:
    """Of a file's own name, or of a sheet's or a column's where there is one."""
    own = PurePosixPath(name.rpartition(": ")[2])
    return words_of(own.stem if own.suffix[1:].lower() in _ORDINARY.split() else own.name)


def aside_by_name(name: str) -> str:
    """The kind of a file that need not even be read; otherwise ""."""
    words = _name_words(name)
    if ": " not in name and PurePosixPath(name).suffix[1:].lower() in _SCRIPTS.split():
        return "script"
    if {"readme", "license", "licence", "makefile"} & set(words):
        return "script"
    named = _from_name(name)[0]
    if any(map(_SURVEY.fullmatch, words)) and named != ["maturity"]:
        return "survey"
    if {"index", "idx", "ind"} & set(words) or "".join(words).endswith(("index", "idx")):
        return "index"
    return "diagnostic" if named and any(map(_DIAGNOSTIC.fullmatch, words)) else ""


def titled_as_survey(title: str) -> bool:
    """The catch of a fleet is a catch, though a file of that name is a tuning series."""
    words = set(words_of(title)) - {"fleet", "fleets"}
    return any(map(_SURVEY.fullmatch, words)) or "index" in words


def role_by_name(name: str) -> str:
    """The role that a name clearly claims, if it claims one."""
    roles, weight = _from_name(name)
    return roles[0] if len(roles) == 1 and weight > 2 else ""


def _from_phrase(words: list[str]) -> list[str]:
    text = " ".join(words)
    rows = (row for row in _PHRASES if all(re.search(pattern, text) for pattern in row[1:]))
    return next(rows, ("",))[0].split()


def _from_name(name: str) -> tuple[list[str], float]:
    """Programs choose files by name, so a clear one outweighs the title and the code together."""
    words = _name_words(name)
    short = [word for word in words if word in _ROLE_OF]
    if (roles := _from_phrase(words)) and not (len(roles) > 1 and short and len(short[-1]) > 1):
        return roles, 5.5 if len(roles) == 1 else 2.5
    if joined := _ROLE_OF.get("".join(words)) if len(words) > 1 else None:
        return [joined], 5.5
    if short:
        return [_ROLE_OF[short[-1]]], 5.5 if len(short[-1]) > 1 else 2.5
    # Old names run the stock and the quantity together, as in SOL7ECN.DAT.
    endings = (words[-1][-length:] for length in (7, 6, 5, 4, 2) if words)
    return [_ROLE_OF[ending] for ending in endings if ending in _ROLE_OF][:1], 1.5


def _from_title(title: str) -> list[str]:
    words = words_of(title)
    # "West" is more often a place than a weight.
    short = [
        w
        for w in words
        if len(w) > 3
        and w in _ROLE_OF
        and (w != "west" or re.search(r"[(\[]WEST|^\W*west\W*$", title, re.I))
    ]
    roles = _from_phrase(words)
    return [_ROLE_OF[short[-1]]] if short and (len(roles) != 1 or roles == ["numbers"]) else roles


def _by_age(data: AgeByYear) -> Floats:
    columns = (column[column >= 0] for column in data.values.T)
    return np.array([np.median(column) for column in columns if column.size] or [0.0])


def cohort_doubt(data: AgeByYear) -> str:
    """Why these may not be the numbers of a stock, in which every cohort dwindles."""
    if min(data.values.shape) < 2:
        return "there are too few years or ages to follow a cohort"
    # A plus group gains from the age before it, so the last age is spared where it can be.
    values = data.values[:, : max(2, data.values.shape[1] - 1)]
    before, after = values[:-1, :-1], values[1:, 1:]
    known = (before > 0) & (after > 0)
    ratios = after[known] / before[known]
    if ratios.size == 0:
        return "no cohort can be followed"
    if np.nanmax(values) < 5:
        return "the values are small enough to be rates or weights"
    if (ratios > 1).sum() > max(1, 0.12 * ratios.size):
        return f"cohorts grow from one year to the next in {(ratios > 1).mean():.0%} of the cells"
    return ""


def _support(role: str, data: AgeByYear) -> float | None:
    """How far the values speak for a role; None where they rule it out."""
    typical, top = _by_age(data), float(np.nanmax(data.values, initial=0))
    aged, rising = typical.size > 1, typical[-1] > typical[0]
    match role:
        case "numbers":
            sound = not cohort_doubt(data)
            return (
                1.0
                if sound
                else 0.0
                if data.years and aged and typical[0] > typical[-1] and top > 1
                else None
            )
        case "maturity":
            ogive = aged and rising and typical[-1] in (1, 100) and top == typical[-1]
            shares = 0 < top <= MOST_SHARE and MOST_SHARE * typical[-1] >= typical[0]
            percentages = rising and typical[-1] >= 80 and top <= 100 * MOST_SHARE
            return 1.25 if ogive else 0.0 if shares or percentages else None
        case "fishing_before" | "natural_before":
            return 0.0 if top <= MOST_SHARE else None
        case "landed_share":
            percentages = top <= 100 * MOST_SHARE and typical[-1] >= 50
            return 0.0 if top <= 1.5 or percentages else None
        case "mortality":
            return (
                0.0
                if top < 20
                and typical[1:].all()
                and top > 0
                and (typical[0] > 0 or data.first_age == 0)
                else None
            )
        case "fishing":
            return 0.0 if top < 20 else None
        case "weight" | "catch_weight" | "landings_weight":
            weighed = typical[typical > 0]
            return (
                0.0
                if weighed.size and (weighed.size == 1 or weighed[1:].max() > weighed[0])
                else None
            )
        case "catch" | "landings":
            return 0.0 if data.years and data.ages and top > 1 else None
        case "discards":
            return 0.0 if data.years and data.ages and not 0 < top <= 1 else None
        case "catch_total" | "discards_total":
            return 0.0 if data.years and not aged else None
    return 0.0


def judge(name: str, title: str, code: int | None, data: AgeByYear) -> Judgement:
    named, weight = _from_name(name)
    clues = {
        "its name": (named, weight),
        "its title": (titled := _from_title(title), 3.0 if len(titled) == 1 else 2.0),
        f"its type code {code}": (_CODES.get(code or 0, "").split(), _CODE_WEIGHTS.get(code, 2.0)),
    }
    scores: Counter[str] = Counter()
    for roles, weight in clues.values():
        scores.update(dict.fromkeys(roles, weight))
    support = {role: _support(role, data) for role in (*scores, "numbers", "maturity")}
    possible = {role: scores[role] + s for role, s in support.items() if s is not None}
    role = max(possible, key=possible.__getitem__, default="")
    if not possible.get(role):
        role = ""
    # Every program's default code, and the ending of a name, are too weak to be worth a remark.
    against = [
        f"{clue} suggests {DESCRIPTIONS[roles[0]]}"
        for clue, (roles, weight) in clues.items()
        if roles and weight >= 2 and not any(_alike(role, other) for other in roles)
    ]
    if role and not scores[role]:
        if against and role == "numbers":  # catches and surveys can dwindle like a stock
            return Judgement("", doubt=" and ".join(against) + ", but its values do not fit that")
        against.append("only its values say so")
    elif not role and against:
        against[-1] += ", but its values do not fit that"
    return Judgement(role, possible.get(role, 0.0), " and ".join(against))


def _alike(role: str, other: str) -> bool:
    """The format has one code for catch and landings."""
    return role == other or {role, other} in (
        {"catch", "landings"},
        {"catch_weight", "landings_weight"},
    )
