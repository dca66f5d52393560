"""The numbers and strings of R's serialization, as bytes of either order or as text."""

import re
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.formats.r_data_objects import NA_INTEGER
from shepherd_gui.model.problems import InputError

CUT_SHORT = "is cut short or damaged: its R data end too soon; copy or save it again"
_WORD = re.compile(rb"\s*(\S+)\s")
_ESCAPE = re.compile(rb"\\([0-3][0-7]{2}|.)")
_CONTROLS = dict(zip(b"ntvbrfa", b"\n\t\v\b\r\f\a", strict=True))


def damaged(what: str) -> InputError:
    return InputError(f"is damaged R data: it has {what}; copy or save it again")


class Stream:
    """In binary: `order` is ">" for XDR, and "<" for what R calls native."""

    def __init__(self, data: bytes, start: int, task: Task, order: str = ">") -> None:
        self._data, self._at, self._task, self._order = data, start, task, order
        self._integer = struct.Struct(order + "i").unpack_from

    def report(self) -> None:
        self._task.progress(self._at / len(self._data), "Reading R data")

    def expect(self, count: int) -> None:
        """Nothing is allocated for a length that the rest of the file could not fill."""
        if count < 0:
            raise damaged("a negative length")
        if count > len(self._data) - self._at:
            raise InputError(CUT_SHORT)

    def integer(self) -> int:
        try:
            value: int = self._integer(self._data, self._at)[0]
        except struct.error:
            raise InputError(CUT_SHORT) from None
        self._at += 4
        return value

    def string(self, length: int) -> bytes:
        self.expect(length)
        self._at += length
        return self._data[self._at - length : self._at]

    def array(self, code: str, count: int) -> NDArray[Any]:
        """Of "i4", "f8" or "u1"."""
        size = count * int(code[1])
        self.expect(size)
        self._at += size
        return np.frombuffer(self._data, self._order + code, count, self._at - size)


class TextStream(Stream):
    def _word(self) -> bytes:
        if not (match := _WORD.match(self._data, self._at)):
            raise InputError(CUT_SHORT)
        self._at = match.end()
        return match[1]

    def integer(self) -> int:
        word = self._word()
        if word == b"NA":
            return NA_INTEGER
        if len(word) > 11 or not word.removeprefix(b"-").isdigit() or abs(int(word)) >= 2**31:
            raise damaged("text in place of a number")
        return int(word)

    def _double(self) -> float:
        word = self._word().decode("latin-1")
        try:
            return np.nan if word == "NA" else float.fromhex(word) if "x" in word else float(word)
        except (ValueError, OverflowError):
            raise damaged("text in place of a number") from None

    def string(self, length: int) -> bytes:
        self.expect(length)
        # Even spaces are escaped, so a string is one word.
        return _ESCAPE.sub(_unescaped, self._word()) if length else b""

    def array(self, code: str, count: int) -> NDArray[Any]:
        self.expect(2 * count)
        values = np.zeros(count, code)
        for place in range(count):
            if place % 20_000 == 0:
                self.report()
            if code == "u1":  # raw bytes are never wanted
                self._word()
            else:
                values[place] = self.integer() if code == "i4" else self._double()
        return values


def _unescaped(match: re.Match[bytes]) -> bytes:
    code = match[1]
    return bytes([int(code, 8) if len(code) == 3 else _CONTROLS.get(code[0], code[0])])
