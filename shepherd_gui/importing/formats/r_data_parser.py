"""R's serialization, as "R Internals" specifies it. Code is stepped over, and never run.

Whatever holds other values is read by a generator that yields for each of them, so that nesting
uses a list and not Python's stack.
"""

from collections.abc import Generator
from typing import TypeAlias

import numpy as np

from shepherd_gui.importing.formats.r_data_objects import NULL, RObject
from shepherd_gui.importing.formats.r_data_streams import Stream, damaged
from shepherd_gui.model.problems import InputError

MAX_DEPTH, MAX_OBJECTS, MAX_STRINGS = 5_000, 2_000_000, 10_000_000
_MAX_EXPANDED = 10_000_000  # numbers in all of a file's compact sequences

_Steps: TypeAlias = "Generator[RObject | _Steps, RObject, RObject]"

_SYMBOL, _PAIRLIST, _ENVIRONMENT, _CALL, _STRING, _BYTECODE = 1, 2, 4, 6, 9, 21
_COMPACT, _SHARED_USE, _SHARED_CELL, _REFERENCE = 238, 243, 244, 255
_HAS_ATTRIBUTES, _HAS_TAG = 1 << 9, 1 << 10
_LATIN_1, _UTF_8 = 1 << 14, 1 << 15
_CELLS = {_PAIRLIST: "pairlist", 3: "closure", 5: "promise", _CALL: "language", 17: "..."}
_CODE_CELLS_WITH_ATTRIBUTES = 239, 240
_CODE_CELLS = _PAIRLIST, _CALL, _SHARED_CELL, *_CODE_CELLS_WITH_ATTRIBUTES
_NUMERIC = {10: ("logical", "i4"), 13: ("integer", "i4"), 14: ("double", "f8")}
_AN_ENVIRONMENT = RObject("environment")
_CONSTANTS = {254: NULL, 252: NULL, 251: NULL} | dict.fromkeys(
    (241, 242, 250, 253), _AN_ENVIRONMENT
)
_BY_NAME = 247, 248, 249  # packages, namespaces and other environments that are saved as a name


def _too_many(limit: int, what: str) -> InputError:
    return InputError(
        f"holds more than the limit of {limit:,} {what}; in R, save the stock or table by itself"
    )


class Parser:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._references: list[RObject] = []
        self._encoding = "utf-8"
        self._steps = self._objects = self._strings = self._expanded = 0

    def parse(self) -> RObject:
        stream = self._stream
        version, _writer, _reader = stream.integer(), stream.integer(), stream.integer()
        if version == 3:
            self._encoding = _codec(stream.string(stream.integer()))
        elif version != 2:
            raise InputError(f"is R data of version {version}; only versions 2 and 3 are read")
        waiting: list[_Steps] = []
        step = self._next()
        while waiting or not isinstance(step, RObject):
            try:
                if isinstance(step, RObject):
                    step = waiting[-1].send(step)
                    continue
                waiting.append(step)
                if len(waiting) > MAX_DEPTH:
                    raise InputError(f"is nested deeper than the limit of {MAX_DEPTH:,} levels")
                step = next(step)
            except StopIteration as finished:
                waiting.pop()
                step = finished.value
        return step

    def _count(self) -> None:
        self._steps += 1
        self._objects += 1
        if self._steps % 4096 == 0:
            self._stream.report()
            if self._objects + len(self._references) > MAX_OBJECTS:
                raise _too_many(MAX_OBJECTS, "R objects")

    def _next(self) -> "RObject | _Steps":
        return self._object(self._stream.integer())

    def _object(self, flags: int) -> "RObject | _Steps":
        self._count()
        code = flags & 255
        if code in _CONSTANTS:
            return _CONSTANTS[code]
        if code == _REFERENCE:
            place = flags >> 8 or self._stream.integer()
            if not 0 < place <= len(self._references):
                raise damaged("a reference to nothing")
            return self._references[place - 1]
        if code == _SYMBOL:
            return self._remembered(RObject("symbol", strings=self._texts(1)))
        if code in _BY_NAME:
            self._stream.integer()
            self._texts(self._length())
            return self._remembered(_AN_ENVIRONMENT)
        if code in _CELLS:
            return self._cells(flags)
        if code == _ENVIRONMENT:
            return self._environment()
        return self._compact() if code == _COMPACT else self._with_attributes(flags)

    def _remembered(self, value: RObject) -> RObject:
        self._references.append(value)
        return value

    def _length(self) -> int:
        length = self._stream.integer()
        if length == -1:
            length = (self._stream.integer() << 32) + self._stream.integer() % 2**32
        self._stream.expect(length)
        return length

    def _text(self, flags: int) -> str | None:
        if flags & 255 != _STRING:
            raise damaged("something else in place of text")
        if (length := self._stream.integer()) == -1:
            return None
        data = self._stream.string(length)
        try:
            marked = "cp1252" if flags & _LATIN_1 else "utf-8" if flags & _UTF_8 else ""
            return data.decode(marked or self._encoding)
        except UnicodeDecodeError:  # version 2 does not say that it was written on Windows
            return data.decode("cp1252", errors="replace")

    def _texts(self, count: int) -> list[str | None]:
        self._strings += count
        if self._strings > MAX_STRINGS:
            raise _too_many(MAX_STRINGS, "pieces of text")
        texts: list[str | None] = []
        while left := count - len(texts):
            if texts:
                self._stream.report()
            texts += [self._text(self._stream.integer()) for _ in range(min(left, 20_000))]
        return texts

    def _with_attributes(self, flags: int) -> _Steps:
        code, stream = flags & 255, self._stream
        if code in _NUMERIC:
            kind, layout = _NUMERIC[code]
            value = RObject(kind, stream.array(layout, self._length()))
        elif code == 16:
            value = RObject("character", strings=self._texts(self._length()))
        elif code in (19, 20):
            value, length = RObject("list" if code == 19 else "expression"), self._length()
            if length > MAX_OBJECTS:
                raise _too_many(MAX_OBJECTS, "R objects")
            for _ in range(length):
                value.items.append((yield self._next()))
        elif code == 25:
            value = RObject("S4")
        else:
            value = RObject((yield from self._unwanted(flags)))
        if flags & _HAS_ATTRIBUTES:
            value.attributes = _by_name((yield self._next()))
        return value

    def _unwanted(self, flags: int) -> "Generator[RObject | _Steps, RObject, str]":
        """Step over it, and give its kind."""
        stream = self._stream
        match flags & 255:
            case 7 | 8:
                stream.string(stream.integer())
                return "builtin"
            case 9:
                self._text(flags)
                return "char"
            case 15:
                stream.array("f8", 2 * self._length())
                return "complex"
            case 21:
                stream.integer()  # how many cells are shared
                yield self._bytecode()
                return "bytecode"
            case 22:
                self._remembered(RObject("externalptr"))
                yield self._next()
                yield self._next()
                return "externalptr"
            case 23:
                return self._remembered(RObject("weakref")).kind
            case 24:
                stream.array("u1", self._length())
                return "raw"
        raise damaged(f"a value of the unknown type {flags & 255}")

    def _cells(self, flags: int) -> _Steps:
        """A chain of cells is followed in a loop, however long it is."""
        value, before = RObject(_CELLS[flags & 255]), self._objects
        tags: list[str | None] = []
        while flags & 255 in _CELLS:
            if flags & _HAS_ATTRIBUTES:
                yield self._next()
            tags.append((yield self._next()).text if flags & _HAS_TAG else "")
            value.items.append((yield self._next()))
            flags = self._stream.integer()
        last = yield self._object(flags)
        if value.kind != "pairlist":
            self._objects = before  # the limit is on memory, and code is not kept
            return RObject(value.kind)
        if last is not NULL:
            value.items.append(last)
        value.attributes["names"] = RObject("character", strings=tags)
        return value

    def _environment(self) -> _Steps:
        self._stream.integer()  # whether it is locked
        self._remembered(_AN_ENVIRONMENT)
        before = self._objects
        for _part in ("enclosure", "frame", "hash table", "attributes"):
            yield self._next()
        self._objects = before
        return _AN_ENVIRONMENT

    def _bytecode(self) -> _Steps:
        yield self._next()  # the instructions
        for _constant in range(self._length()):
            code = self._stream.integer()
            yield self._bytecode() if code == _BYTECODE else self._code_cells(code)
        return NULL

    def _code_cells(self, code: int) -> _Steps:
        """Within bytecode, calls have a layout of their own."""
        stream = self._stream
        self._count()
        while code in _CODE_CELLS:
            if code == _SHARED_CELL:
                _place, code = stream.integer(), stream.integer()
            if code in _CODE_CELLS_WITH_ATTRIBUTES:
                yield self._next()
            yield self._next()  # the tag
            yield self._code_cells(stream.integer())
            code = stream.integer()
        if code == _SHARED_USE:
            stream.integer()
        else:
            yield self._next()
        return NULL

    def _compact(self) -> _Steps:
        """What R calls ALTREP: a class, the state from which it makes a vector, and attributes."""
        about = yield self._next()
        state = yield self._next()
        name = about.items[0].text if about.items else ""
        inner = state.items[0] if state.items else NULL
        if name in ("compact_intseq", "compact_realseq"):
            value = self._sequence(state)
        elif name.startswith("wrap_"):
            value = RObject(inner.kind, inner.array, inner.strings, inner.items)
        elif name == "deferred_string" and self._strings + len(inner) <= MAX_STRINGS:
            self._strings += len(inner)
            texts = [f"{x:.15g}" if x == x else None for x in inner.numbers().tolist()]
            value = RObject("character", strings=texts)
        else:  # only its own package could expand it
            value = RObject("packed vector")
        value.attributes = _by_name((yield self._next()))
        return value

    def _sequence(self, state: RObject) -> RObject:
        if len(numbers := state.numbers()) != 3 or not (abs(numbers) <= 2**53).all():
            raise damaged("a sequence without a length")
        length, first, step = numbers.tolist()
        if not 0 <= length <= _MAX_EXPANDED - self._expanded:
            return RObject("packed vector")  # 1:1e9 costs R nothing, and is no reason to refuse
        self._expanded += int(length)
        return RObject("double", first + step * np.arange(int(length)))


def _by_name(cells: RObject) -> dict[str, RObject]:
    return dict(zip(cells.names, cells.items, strict=False)) if cells.items else {}


def _codec(name: bytes) -> str:
    """Only those in which R runs: Python's others include some that are not text at all."""
    text = name.decode("latin-1").lower()
    pages = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 936, 949, 950)]
    known = [*pages, *(f"iso-8859-{part}" for part in (1, 2, 5, 7, 9, 13, 15)), "euc-jp", "koi8-r"]
    return text if text in known else "utf-8"
