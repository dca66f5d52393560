"""The objects in a file that R's `save` or `saveRDS` wrote."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePath
from typing import Any

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.formats.r_data_objects import RObject
from shepherd_gui.importing.formats.r_data_parser import Parser
from shepherd_gui.importing.formats.r_data_streams import CUT_SHORT, Stream, TextStream, damaged
from shepherd_gui.model.problems import InputError

MAX_UNPACKED_BYTES = 200_000_000

_SUFFIXES = ".rdata", ".rda", ".rds"
_GZIP, _ZSTANDARD = b"\x1f\x8b", b"\x28\xb5\x2f\xfd"
_UNPACKERS: dict[bytes, Callable[[Any], io.BufferedIOBase]] = {
    _GZIP: lambda file: gzip.GzipFile(fileobj=file),
    b"BZh": bz2.BZ2File,
    b"\xfd7zXZ": lzma.LZMAFile,
}
_START = re.compile(rb"(?P<workspace>RD[XAB]\d\r?\n)?(?P<layout>[XAB])\r?\n")
_UNMISTAKABLE = re.compile(rb"RD[XAB]\d\r?\n|X\n\0\0\0[\2\3]")


def is_r_data(name: str, head: bytes) -> bool:
    if head.startswith(_GZIP):
        with suppress(zlib.error):
            head = zlib.decompressobj(wbits=31).decompress(head, 16)
    # A workspace that R saves on quitting is named .RData and nothing more.
    return PurePath(name).name.lower().endswith(_SUFFIXES) or bool(_UNMISTAKABLE.match(head))


def read_r_data(path: Path, task: Task) -> list[tuple[str, RObject]]:
    """Each object with its name. That of an .rds has none."""
    data = _unpacked(path, task.part(0, 0.3))
    start, task = _start_of(data), task.part(0.3, 1)
    if start["layout"] == b"A":
        stream: Stream = TextStream(data, start.end(), task)
    else:
        stream = Stream(data, start.end(), task, ">" if start["layout"] == b"X" else "<")
    value = Parser(stream).parse()
    if not start["workspace"]:
        return [("", value)]
    if value.kind not in ("pairlist", "NULL"):
        raise damaged("no list of objects")
    return list(zip(value.names, value.items, strict=True))


def _start_of(data: bytes) -> re.Match[bytes]:
    if start := _START.match(data):
        return start
    if data.startswith(_ZSTANDARD):
        raise InputError(
            'is packed with zstd, which Shepherd does not read; save it with compress = "gzip"'
        )
    raise InputError("is not R data, as R's save or saveRDS writes them" if data else "is empty")


def _unpacked(path: Path, task: Task) -> bytes:
    """Piece by piece, so that a small file cannot fill the memory."""
    data = io.BytesIO()
    try:
        with path.open("rb") as file:
            size, head = max(path.stat().st_size, 1), file.peek(8)
            unpack = next((way for mark, way in _UNPACKERS.items() if head.startswith(mark)), None)
            source = unpack(file) if unpack else file
            while piece := source.read(1 << 20):
                if not data.tell():
                    _start_of(piece)
                data.write(piece)
                if data.tell() > MAX_UNPACKED_BYTES:
                    raise InputError(
                        f"is larger than the limit of {MAX_UNPACKED_BYTES // 1_000_000} MB when "
                        "unpacked; in R, save the stock or table by itself"
                    )
                task.progress(min(file.tell() / size, 1), "Unpacking R data")
    except EOFError:
        raise InputError(CUT_SHORT) from None
    except (OSError, zlib.error, lzma.LZMAError, MemoryError) as error:  # xz can ask for 4 GB
        if isinstance(error, OSError) and error.errno:
            raise InputError(f"cannot be read: {error.strerror}") from None
        raise damaged("bytes that cannot be unpacked") from None
    return data.getvalue()
