"""Values written as R source, by dput or ADMB2R. They are parsed, and never evaluated."""

import re
from array import array
from dataclasses import dataclass, field, replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.task import Task
from shepherd_gui.model.problems import InputError

MAX_DEPTH, MAX_TOKENS, MAX_NUMBERS = 50, 1_000_000, 20_000_000

_NUMBER = r"[-+]?+(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?+\d++)?+"
_TOKEN = re.compile(
    r"(?:\s++|#[^\n\r]*+)*+(?:"
    # Numbers come by the thousand, so a run of them is one token.
    rf"(?P<run>(?:{_NUMBER}\s*+,\s*+){{1,4096}}+)"
    rf"|(?P<range>[-+]?\d{{1,9}}L?\s*+:\s*+[-+]?\d{{1,9}})L?"
    # R's missing values, and those that C++ libraries print.
    r"|(?P<missing>[-+]?(?:1\.#[\w+]++|(?i:nan|inf)(?:\(ind\))?|NA(?:_[a-z]+_)?)(?![\w.]|\s*+=))"
    rf"|(?P<number>{_NUMBER})L?"
    r"""|(?P<word>[A-Za-z.][\w.]*+|`[^`]*+`|"(?:[^"\\]++|\\.)*+"|'(?:[^'\\]++|\\.)*+')"""
    r"\s*+(?P<then>[=(])?"
    r"|(?P<mark>[,)])|(?P<end>\Z)|(?P<other>.))",
    re.ASCII | re.DOTALL,
)
_TRUTHS = {"TRUE": 1.0, "T": 1.0, "FALSE": 0.0, "F": 0.0}
_EMPTY_VECTORS = "numeric", "integer", "character", "logical"
_OLD_NAMES = {".Names": "names", ".Dim": "dim", ".Dimnames": "dimnames"}


@dataclass(frozen=True, slots=True)
class Value:
    """A vector of numbers or of strings, or a list. NULL has nothing in it."""

    numbers: Floats = field(default_factory=lambda: np.empty(0))  # by column; NaN for NA
    strings: tuple[str, ...] = ()
    items: "tuple[Value, ...]" = ()
    attributes: "dict[str, Value]" = field(default_factory=dict)

    def get(self, *path: str) -> "Value":
        """As x$a$b: NULL where there is no such item."""
        value = self
        for name in path:
            names = value.attributes.get("names", _NULL).strings
            value = dict(zip(names, value.items, strict=False)).get(name, _NULL)
        return value


_NULL = Value()


def parse(text: str, task: Task) -> Value:
    parser = _Parser(text, task)
    value = parser.value(parser.take(), 0)
    if (token := parser.take())["end"] is None:
        raise parser.unexpected(token)
    return value


class _Parser:
    def __init__(self, text: str, task: Task) -> None:
        self._text, self._task = text, task
        self._place = self._tokens = self._numbers = 0

    def take(self) -> re.Match[str]:
        self._tokens += 1
        if self._tokens > MAX_TOKENS:
            raise InputError(f"has more than the limit of {MAX_TOKENS:,} items")
        if self._tokens % 256 == 1:
            self._task.progress(self._place / max(len(self._text), 1), "Reading")
        token = _TOKEN.match(self._text, self._place)
        assert token  # the last two alternatives match anything
        self._place = token.end()
        return token

    def unexpected(self, token: re.Match[str]) -> InputError:
        if token["end"] is not None or token["other"] in ('"', "'") or self._at_end():
            return InputError("is cut short; did the run finish?")
        start = token.start("word" if token["word"] else token.lastgroup or 0)
        line = self._text.count("\n", 0, start) + 1
        found = self._text[start : min(token.end(), start + 30)].strip()
        return InputError(
            f'has "{found}" on line {line}, where only plain data can be; nothing in a file is run'
        )

    def _at_end(self) -> bool:
        """Or so near it that what is open is never closed."""
        opened = self._text.find("(", 0, self._place) >= 0
        return opened and self._text.find(")", self._place - 1) < 0

    def value(self, token: re.Match[str], depth: int) -> Value:
        word = token["word"]
        if token["number"] or token["missing"]:
            return Value(np.array([float(token["number"] or "nan")]))
        if token["range"]:
            first, last = map(int, token["range"].replace("L", "").split(":"))
            self._count(abs(last - first) + 1)
            step = 1 if last >= first else -1
            return Value(np.arange(first, last + step, step, dtype=float))
        if token["then"] == "(" and word in ("structure", "list", "c", *_EMPTY_VECTORS):
            return self._call(word, depth + 1)
        if word and not token["then"]:
            if word[0] in "\"'":
                return Value(strings=(word[1:-1],))
            if word in _TRUTHS:
                return Value(np.array([_TRUTHS[word]]))
            if word == "NULL":
                return _NULL
        raise self.unexpected(token)

    def _count(self, numbers: int) -> None:
        self._numbers += numbers
        if self._numbers > MAX_NUMBERS:
            raise InputError(f"has more than the limit of {MAX_NUMBERS:,} numbers")

    def _call(self, function: str, depth: int) -> Value:
        if depth > MAX_DEPTH:
            raise InputError(f"is nested more than {MAX_DEPTH} deep, which no result is")
        names, values = self._arguments(function == "c", depth)
        if function == "list":
            return Value(items=tuple(values), attributes={"names": Value(strings=tuple(names))})
        if function == "structure" and values:
            given = {_OLD_NAMES.get(n, n): v for n, v in zip(names[1:], values[1:], strict=True)}
            return replace(values[0], attributes=values[0].attributes | given)
        if function != "c" or not values:
            return _NULL
        return Value(
            np.concatenate([value.numbers for value in values]),
            tuple(string for value in values for string in value.strings),
        )

    def _arguments(self, in_runs: bool, depth: int) -> tuple[list[str], list[Value]]:
        names: list[str] = []
        values: list[Value] = []
        while (token := self.take())["mark"] != ")":
            names.append(token["word"].strip("`\"'") if token["then"] == "=" else "")
            if token["then"] == "=":
                token = self.take()
            if token["run"]:
                cells = token["run"].split(",")[: -1 if in_runs else 1]
                if not in_runs:
                    self._place = token.start("run") + len(cells[0]) + 1
                    self._tokens += token["run"].count(",") // 16  # the rest is matched again
                self._count(len(cells))
                self._task.check()
                values.append(Value(np.frombuffer(array("d", map(float, cells)))))
                continue
            values.append(self.value(token, depth))
            if (token := self.take())["mark"] == ")":
                break
            if token["mark"] != ",":
                raise self.unexpected(token)
        return names, values
