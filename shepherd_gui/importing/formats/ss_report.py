"""The sections of a Stock Synthesis report, by its own names. Only those asked for are parsed."""

import codecs
import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import decode, read_bytes
from shepherd_gui.importing.formats.limits import MAX_TABLE_BYTES
from shepherd_gui.model.problems import InputError

MAX_ROWS, MAX_VALUES = 2_000_000, 30_000_000  # of one section
_LONGEST_LINE = 200_000
_PREAMBLE = 40  # lines of remarks, at most, between a title and its headings
_MOST_NAMESAKES, _CONTENTS_BYTES = 1000, 20_000
_SYNONYMS = {"year": "yr", "gender": "sex", "season": "seas"}  # of earlier releases


@dataclass(frozen=True)
class AtAge:
    """Rows of a section whose last columns are the ages from 0."""

    keys: dict[str, Floats]  # (rows,) for each column asked for
    values: Floats  # (rows, ages)


@dataclass(frozen=True)
class Section:
    name: str
    _data: bytes
    _start: int
    _task: Task

    @property
    def title(self) -> str:
        return " ".join(next(self._lines(self._start))[0])

    def lines(self, most: int = MAX_ROWS) -> Iterator[list[str]]:
        """The words of each line under the title, as far as an empty one."""
        lines = self._lines(self._start)
        next(lines)
        for _, (words, _end) in zip(range(most), lines, strict=False):
            if not words:
                return
            yield words

    def columns(self, first: str) -> list[str]:
        """In lower case, from the line of headings that starts with `first`. Empty if none does."""
        return self._headings(first)[0]

    def rows(self, first: str, label: str = "") -> Iterator[list[str]]:
        """The rows under those headings: all that start with `label`, or else with a digit."""
        columns, start = self._headings(first)
        if not columns:
            raise self.damaged("has no line of headings")
        for words, _ in self._lines(start):
            if not words or not (label or words[0][0].isdigit()):
                return
            if not label or words[0] == label:
                yield words

    def at_age(self, first: str, keys: Sequence[str], label: str = "", **where: str) -> AtAge:
        """`where` picks rows by the word in a column, if the section has that column."""
        columns = [name.replace("/", "_") for name in self.columns(first)]
        if absent := [name for name in (*keys, "0") if name not in columns]:
            raise self.damaged(f'has no column "{absent[0]}"')
        youngest, places = columns.index("0"), [columns.index(key) for key in keys]
        tests = [(columns.index(name), word) for name, word in where.items() if name in columns]
        numbers = array("d")
        for words in self.rows(first, label):
            if len(words) != len(columns):
                raise self.damaged(f"has {len(words)} values for {len(columns)} columns", words)
            if all(words[place] == word for place, word in tests):
                try:
                    numbers.extend(map(float, [words[p] for p in places] + words[youngest:]))
                except ValueError:
                    raise self.damaged("has something other than a number", words) from None
                if len(numbers) > MAX_VALUES:
                    raise InputError(f"has over the limit of {MAX_VALUES:,} values in {self.name}")
        table = np.frombuffer(numbers).reshape(-1, len(keys) + len(columns) - youngest)
        return AtAge(dict(zip(keys, table.T, strict=False)), table[:, len(keys) :])

    def damaged(self, fault: str, row: Sequence[str] = ()) -> InputError:
        where = f' in the row that starts "{" ".join(row[:12])[:60]}"' if row else ""
        return InputError(f"is damaged: its section {self.name} {fault}{where}")

    def _headings(self, first: str) -> tuple[list[str], int]:
        for _, (words, end) in zip(range(_PREAMBLE), self._lines(self._start), strict=False):
            if not words:
                break
            if words[0].lower() == first.lower() and len(words) > 2:
                return [_SYNONYMS.get(word, word) for word in map(str.lower, words)], end
        return [], 0

    def _lines(self, start: int) -> Iterator[tuple[list[str], int]]:
        """Each line's words, and where the next one starts."""
        data = self._data
        for count in range(MAX_ROWS):
            if count % 2000 == 0:
                self._task.progress(start / len(data), f"Reading {self.name}")
            end = data.find(b"\n", start, start + _LONGEST_LINE) + 1
            if not end and len(data) > start + _LONGEST_LINE:
                raise self.damaged("has an endless line")
            if not end:
                raise InputError(f"is cut short in its section {self.name}; did the run finish?")
            yield data[start:end].decode("latin-1").split(), end
            start = end
        raise InputError(f"has over the limit of {MAX_ROWS:,} rows in {self.name}")


class Report:
    def __init__(self, path: Path, task: Task) -> None:
        self._data, self._task = _contents(path), task
        stated = re.search(rb"V(\d\.\d\d)", self._data[:400])
        self.version = stated[1].decode() if stated else ""  # such as "3.30"
        # Later releases start with a list of their sections.
        start = self._data[:_CONTENTS_BYTES].decode("latin-1")
        self._promised = set(re.findall(r"(?m)^Y[ \t]+(\S+)[ \t]+report:", start))

    def section(self, *names: str) -> Section | None:
        """The first that has one of these titles. Release 3.30.16 indents them."""
        for name, indent in product(names, ("", " ")):
            self._task.check()
            start, title = 0, f"\n{indent}{name}".encode()
            for _ in range(_MOST_NAMESAKES):
                start = self._data.find(title, start) + 1
                if not start:
                    break
                if not self._data[start + len(title) - 1 : start + len(title)].strip():
                    return Section(name, self._data, start, self._task)
        if promised := self._promised.intersection(names):
            raise InputError(
                f"is cut short before its section {min(promised)}; did the run finish?"
            )
        return None


def _contents(path: Path) -> bytes:
    data = read_bytes(path, MAX_TABLE_BYTES)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:40]:
        data = decode(data)[0].encode("latin-1", errors="replace")
    return data if b"\n" in data[:4096] else data.replace(b"\r", b"\n")
