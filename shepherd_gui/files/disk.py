"""Reading and writing files so that a failure is explained and loses nothing."""

import codecs
import errno
import locale
import os
import platform
import re
import secrets
import shutil
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from shepherd_gui.model.problems import InputError

MAX_FILE_BYTES = 50_000_000
# On Windows, the one that the user's own programs write.
CODE_PAGE = locale.getencoding() if os.name == "nt" else "cp1252"

_CAUSES = {
    errno.ENOENT: "there is no such file or folder",
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EROFS: "the folder is read-only",
    errno.EACCES: "permission denied: it is read-only, or open in another program",
    errno.ENAMETOOLONG: "the name is too long",
    errno.EPIPE: "the program that was reading it has closed",
    errno.EISDIR: "it is a folder",
}
# A temporary file names its writer, as a folder may be shared with other computers.
_COMPUTER = f"{zlib.crc32(platform.node().encode(errors='replace')):08x}"
_TEMPORARY = re.compile(
    r"\.shepherd-(?:(?P<computer>\w{8})-(?P<process>\d{1,9})-)?[0-9a-f]{12}\.tmp"
)
_PAUSES = 0.05, 0.1, 0.2, 0.4, 0.8  # seconds, between tries to replace a file
_LONGEST_PAUSE = 600  # seconds, in a save whose writer cannot be asked after
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def cause_of(error: OSError) -> str:
    return _CAUSES.get(error.errno or 0, error.strerror or str(error))


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the name of a file before each line of any InputError."""
    try:
        yield
    except InputError as error:
        lines = (f"{source}: {line}" for line in str(error).splitlines())
        raise InputError("\n".join(lines), error.problems) from None


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > limit
            data = bytearray()
            # In pieces, since a pipe has no size, and asking for the limit would reserve it all.
            while not too_large and len(data) <= limit and (piece := file.read(1 << 20)):
                data += piece
    except OSError as error:
        raise InputError(f"cannot be read: {cause_of(error)}") from None
    if too_large or len(data) > limit:
        raise InputError(f"is larger than the limit of {limit // 1_000_000} MB")
    return bytes(data)


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding. What is not Unicode is taken as a code page."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"is damaged or cut short at byte {error.start}") from None
        text = data.decode("utf-8", errors="replace")
        strays = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", errors="ignore")) < 3 * strays:
            encoding = CODE_PAGE
            text = data.decode(encoding, errors="replace")
    # Some editors repeat the byte-order mark, and DOS ends a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("is not a text file")
    return text, encoding or "utf-8"


def check_name(path: Path) -> Path:
    """Even asking whether such a file exists would raise."""
    try:
        path.exists()
    except OSError as error:
        raise InputError(f"{path}: cannot be used: {cause_of(error)}") from None
    return path


def check_writable(path: Path) -> None:
    """Refuse a hopeless destination before long work rather than after it."""
    if not path.absolute().parent.is_dir():
        raise InputError(f"{path}: cannot be written: {_CAUSES[errno.ENOENT]}")


def _is_abandoned(path: Path) -> bool:
    match, age = _TEMPORARY.fullmatch(path.name), time.time() - path.stat().st_mtime
    if match is None or match["computer"] != _COMPUTER:
        return match is not None and age > _LONGEST_PAUSE
    if os.name == "nt":  # which refuses to delete a file that is still being written
        return age > 10
    try:
        os.kill(int(match["process"]), 0)
    except ProcessLookupError:
        return True
    except PermissionError:
        pass
    return age > 86_400  # after a restart, the number is another process's


def clear_leftovers(folder: Path) -> None:
    """Remove the temporary files of saves that were killed, but not those of running ones."""
    with suppress(OSError):
        for path in folder.glob(".shepherd-*.tmp"):
            with suppress(OSError):
                if _is_abandoned(path):
                    path.unlink()


def _put_in_place(temporary: Path, target: Path) -> None:
    """On Windows a virus scanner, an indexer or a sync client may hold either for a moment."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    temporary.replace(target)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is completely on disk."""
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".shepherd-{_COMPUTER}-{os.getpid()}-{secrets.token_hex(6)}.tmp"
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as device:  # a pipe cannot be replaced; a folder is refused
                yield device
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        clear_leftovers(target.parent)
        with temporary.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        _put_in_place(temporary, target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {cause_of(error)}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()
