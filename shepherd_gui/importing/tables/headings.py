"""What the heading of a yearly series means, in the words of each assessment package."""

import functools
import re
from typing import NamedTuple

from shepherd_gui.importing.formats.cells import Cell, cell_text

# Each role's names, the most trusted first. Among them are those of Stock Synthesis (SpawnBio,
# pred_recr, Recruit_0), SAM (R(age 1), Fbar), ICES standard graphs (StockSize, FishingPressure),
# RAM Legacy (tsyear, SSB, R, TCbest) and FLR (ssb, rec).
_NAMES = {
    "year": "year years yr tsyear calendaryear fishingyear broodyear yearclass cohort spawningyear",
    "stock": (
        "ssb spawnbio spawningbiomass spawningstockbiomass spawningstock spawnbiomass spawnoutput "
        "spawningoutput femalessb ssbbest sb spawners spawner spawnerbiomass spawnerabundance "
        "escapement parents parentstock maturebiomass stocksize stock adults"
    ),
    "recruits": (
        "recruits recruitment recruit predrecr rec recr recs rbest r return returns totalreturn"
    ),
    "fbar": "fbar meanf averagef fishingpressure fishingmortality fmort f",
    "catch": "totalremovals removals totalcatch catch catches yield tcbest tc landings tl",
}
_RANKS = {
    name: (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names.split())
}
_FILLER = re.compile(
    r"\d+|t|mt|g|lbs?|eggs|biomass|kt|kg|tonnes?|tons?|metric|thousands?|millions?|billions?|in|of|at|x|e|s|no|nos|n|"
    r"numbers?|individuals|fish|ages?|aged|yrs?|wr|est|estimated?|median|value|mle|observed|obs"
)
# Bounds, errors and ratios of a quantity are not the quantity.
_DERIVED = re.compile(r"lo|low|lower|hi|high|upper|sd|se|cv|std|dev|log|ln|msy|lim|ratio|rel|ci")
_ENDS = {
    **dict.fromkeys(("lo", "low", "lower", "lwr", "lcl"), "low"),
    **dict.fromkeys(("hi", "high", "upper", "upr", "ucl"), "high"),
}


class Heading(NamedTuple):
    role: str
    rank: int  # lower is surer
    ages: tuple[int, ...]  # of recruits, or the two ends of an F̄


def words_of(text: str) -> list[str]:
    """Split at punctuation, between letters and digits, and inside camelCase."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text.replace("F̄", "Fbar"))
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


@functools.lru_cache(4096)
def series_heading(cell: Cell) -> Heading | None:
    text = cell_text(cell)[:500]
    if any(map(_DERIVED.fullmatch, words_of(text))):
        return None
    words = words_of(re.sub(r"[(\[].*?[)\]]", " ", text))
    if words[-1:] == ["age"] and not re.search(r"\d", text):
        return None  # a column that states the recruits' age
    plain = "".join(word for word in words if not _FILLER.fullmatch(word))
    # Units and ages come last, so drop words from the end before dropping them everywhere.
    ends = [n for n in range(len(words), 0, -1) if all(map(_FILLER.fullmatch, words[n:]))]
    found = next(filter(None, map(_RANKS.get, [*("".join(words[:n]) for n in ends), plain])), None)
    return found and Heading(*found, _ages(text.lower(), found[0]))


def _ages(text: str, role: str) -> tuple[int, ...]:
    if role == "fbar":
        span = re.search(r"(?<!\d)(\d{1,2})(?:\s*(?:[-–:._]|to)\s*)(\d{1,2})(?!\d)", text)
        return (int(span[1]), int(span[2])) if span else ()
    age = re.search(
        r"age[sd]?[\W_]*(\d{1,2})(?!\d)|(?<![\d^])(\d{1,2})[\W_]*(?:wr|years?[\W_]*olds?|yo|group)"
        r"|^[a-z]+[ _.(]?(\d)\)?(?:\s*[(\[].*)?$",
        text,
    )
    return (int(age[age.lastindex or 1]),) if age and role == "recruits" else ()


def series_columns(headings: list[Cell]) -> dict[str, tuple[int, Heading]]:
    """Each role's best column."""
    found = [(column, h) for column, cell in enumerate(headings) if (h := series_heading(cell))]
    return {h.role: (column, h) for column, h in sorted(found, key=lambda f: (-f[1].rank, -f[0]))}


def _bound(cell: Cell) -> tuple[str, str]:
    """Which end of an interval a heading names, and its other words."""
    words = [word for word in words_of(cell_text(cell)) if word not in ("ci", "bound")]
    end = next((_ENDS[word] for word in words if word in _ENDS), "")
    return end, " ".join(word for word in words if word not in _ENDS and not word.isdigit())


def extra_columns(headings: list[Cell]) -> dict[str, int]:
    """The columns of "landings", and of the "low" and "high" ends of the stock's interval."""
    found = {}
    for column, cell in reversed(list(enumerate(headings))):
        if (heading := series_heading(cell)) and heading[:2] in (_RANKS["landings"], _RANKS["tl"]):
            found["landings"] = column
    if stock := series_columns(headings).get("stock"):
        bounds, at = list(map(_bound, headings)), stock[0]
        # SAM's bare "Low" and "High" follow their quantity; other tables put it between them.
        for low, high in ((at - 1, at + 1), (at + 1, at + 2)):
            if low >= 0 and bounds[low : high + 1 : high - low] == [("low", ""), ("high", "")]:
                found |= {"low": low, "high": high}
        for column, (end, rest) in enumerate(bounds):
            if end and (heading := series_heading(rest)) and heading[:2] == stock[1][:2]:
                found[end] = column
    return found
