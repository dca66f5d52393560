"""Bad input, described by place and cause."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from pydantic import ValidationError
from pydantic_core import ErrorDetails, PydanticCustomError

KeyPath = tuple[str | int, ...]

# Keys whose own spelling would tell a user of the window nothing.
_WORDS: dict[str | int, str] = {
    "b_lim": "B_lim",
    "b_trigger": "B_trigger",
    "r": "growth rate r",
    "K": "capacity K",
    "ages": "ages of F̄",
    "start": "starting strategy",
    "low": "lowest value",
    "high": "highest value",
    "from": "lowest F",
    "to": "highest F",
    "x": "across",
    "y": "upward",
    "sigma": "σ",
    "rho": "ρ",
    "f_cv": "advice error cv",
    "f_phi": "its correlation φ",
    "stock_sd": "error of ln S",
    "interim_f": "interim F",
    "from_year": "recruitment from",
    "rate_years": "years of rates and weights",
}
_UNSPOKEN = "model", "view", "basis", "fishing", "search"


class Unusable(str):
    """Typed text that knows better than validation why it is no value."""

    cause: str

    def __new__(cls, text: str, cause: str) -> Self:
        self = super().__new__(cls, text)
        self.cause = cause
        return self


@dataclass(frozen=True)
class Problem:
    path: KeyPath
    cause: str

    @property
    def place(self) -> str:
        parts = (f"[{key}]" if isinstance(key, int) else f".{key}" for key in self.path)
        return "".join(parts).removeprefix(".")

    @property
    def in_words(self) -> str:
        """For the window, whose user has never seen the file's keys."""
        keys = (key for key in self.path if isinstance(key, str) and key not in _UNSPOKEN)
        place = ", ".join(_WORDS.get(key, key.replace("_", " ")) for key in keys)
        text = f"{place}: {self.cause}" if place else self.cause
        return text[:1].upper() + text[1:]

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.path else self.cause


class InputError(Exception):
    """Something the user can put right. Its text is shown as it is, without a traceback."""

    def __init__(self, message: str, problems: Iterable[Problem] = ()) -> None:
        super().__init__(message)
        self.problems = tuple(problems)

    @property
    def in_words(self) -> str:
        """The message with each place named as the window names it."""
        text = str(self)
        for problem in self.problems[:_MOST_LISTED]:
            text = text.replace(str(problem), problem.in_words)
        return text

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> "InputError":
        problems = tuple(problems)
        lines = [str(problem) for problem in problems[:_MOST_LISTED]]
        if len(problems) > _MOST_LISTED:
            lines.append(f"and {len(problems) - _MOST_LISTED} more problems")
        return cls("\n".join(lines), problems)


def refuse(cause: str, *path: str | int) -> PydanticCustomError:
    """The error a validator raises about a key below the object that it checks."""
    return PydanticCustomError("refused", "{cause}", {"cause": cause, "path": path})


def problems_in(error: ValidationError) -> list[Problem]:
    return [
        Problem((*details["loc"], *details.get("ctx", {}).get("path", ())), _cause(details))
        for details in error.errors()
    ]


_MOST_LISTED = 10
_CAUSES = {
    "refused": "{cause}",
    "missing": "is required but missing",
    "greater_than": "must be above {gt:g}, not {given}",
    "greater_than_equal": "must be at least {ge:g}, not {given}",
    "less_than": "must be below {lt:g}, not {given}",
    "less_than_equal": "must be at most {le:g}, not {given}",
    "finite_number": "must be a finite number, not {given}",
    "float_type": "must be a number, not {given}",
    "int_type": "must be a whole number, not {given}",
    "bool_type": "must be true or false, not {given}",
    "string_type": "must be text in quotes, not {given}",
    "string_unicode": "holds a broken character",
    "string_too_long": "is longer than the limit of {max_length} characters",
    "tuple_type": "must be a list in square brackets, not {given}",
    "model_type": "must be an object in curly brackets, not {given}",
    "literal_error": "must be {expected}, not {given}",
    "too_long": "has more than the limit of {max_length} values",
    "too_short": "needs at least {min_length} values",
}


def _cause(details: ErrorDetails) -> str:
    if isinstance(details["input"], Unusable):
        return details["input"].cause
    template = _CAUSES.get(details["type"])
    if template is None:
        return details["msg"]
    return template.format(given=_quoted(details["input"]), **details.get("ctx", {}))


def _quoted(value: object) -> str:
    if value is None or value == "":
        return "empty"
    if isinstance(value, list | tuple | dict):
        return "an object" if isinstance(value, dict) else "a list"
    text = repr(value)
    return text if len(text) <= 40 else text[:39] + "…"
