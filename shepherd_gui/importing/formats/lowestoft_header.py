"""Recognising the Lowestoft format of ICES assessments.

Five lines of header: a title; sex and file type; first and last year; first and last age; and the
layout: 1 for ages by years, 2 for one row of ages, 3 for one value, 5 for one value a year.
"""

import re
from collections.abc import Iterable
from itertools import islice, takewhile
from typing import NamedTuple

Line = tuple[int, list[str]]  # its number, and its words
_LONGEST_TITLE = 5  # lines


class Header(NamedTuple):
    data_start: int  # counted in lines with words
    code: int
    years: range
    ages: range
    layout: int
    start: int  # where the title ends, counted likewise


def worded_lines(texts: Iterable[str]) -> Iterable[Line]:
    """Without blank lines and comments."""
    lines = ((number, text.partition("#")[0].split()) for number, text in enumerate(texts, 1))
    return (line for line in lines if line[1])


def find_header(lines: Iterable[Line]) -> Header | None:
    leading = [
        [int(word.partition(".")[0]) for word in takewhile(_is_whole, words[:3])]
        for _, words in islice(lines, _LONGEST_TITLE + 5)
    ]
    for at in range(len(leading) - 3):
        match leading[at : at + 3]:
            case [[first, last], [youngest, oldest], [layout]]:
                # SAM skips the second line, so its users may leave it blank or write anything.
                coded = at > 0 and len(leading[at - 1]) in (1, 2)
                if coded and 30 <= first <= last < 100:
                    first, last = first + 1900, last + 1900
                if 1000 <= first <= last <= 3000 and youngest <= oldest and layout <= 5:
                    ages = range(max(youngest, 0), max(oldest, 0) + 1)
                    code = leading[at - 1][-1] if coded else 0
                    return Header(at + 3, code, range(first, last + 1), ages, layout, at - coded)
    return None


def _is_whole(word: str) -> bool:
    return re.fullmatch(r"-?\d{1,9}(\.0*)?", word, re.ASCII) is not None


def lowestoft_rows(lines: list[str]) -> list[list[str]] | None:
    """The cells of a text in this format, whatever separates them; None for any other text."""
    for marks in (';"|', ';"|,'):
        spaced = [re.sub(f"[{marks}]", " ", line[:5000]) for line in lines[:60]]
        if (header := find_header(worded_lines(spaced))) is None:
            continue
        worded = list(worded_lines(spaced))
        data = " ".join(word for _, words in worded[header.data_start :] for word in words)
        # Commas are decimal marks only in data with no points, where each has digits after it.
        if re.search(r"\.\d|,(?!\d)", data) and not re.search(r"\d,\d{3}\.", data):
            marks += ","
        title = worded[header.start][0] - 1
        return [[line] for line in lines[:title]] + [_cells(line, marks) for line in lines[title:]]
    return None


def _cells(line: str, marks: str) -> list[str]:
    values, mark, comment = line.partition("#")
    return re.sub(f"[{marks}]", " ", values).split() + [mark + comment] * bool(mark)
