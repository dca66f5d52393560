"""XML inside a zip archive, a piece at a time."""

import zipfile
from collections.abc import Callable, Iterable, Iterator
from xml.parsers import expat

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.formats.limits import MAX_UNPACKED_BYTES, TooLarge

PIECE = 1 << 18
# Spreadsheets pack at most about a hundredfold.
_ALWAYS_UNPACKED, _TIGHTEST = 20_000_000, 300
_DEEPEST = 10_000

Attributes = dict[str, str]


def pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    entry, task = archive.getinfo(name), Task.current()
    size = entry.file_size
    if size > MAX_UNPACKED_BYTES:
        raise TooLarge(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
    if size > max(_ALWAYS_UNPACKED, _TIGHTEST * entry.compress_size):
        raise TooLarge(
            f"unpacks to {size // 10**6} MB, over the limit of {_TIGHTEST} times its size"
        )
    with archive.open(entry) as file:
        while piece := file.read(PIECE):
            task.progress(file.tell() / size, "Reading the workbook")
            yield piece


def _refuse_entities(*_: object) -> None:
    raise ValueError("it defines XML entities")


def parsing(
    xml: Iterable[bytes],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> Iterator[None]:
    """Calls the handlers, and pauses after each piece."""
    parser, depth = expat.ParserCreate(), 0
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = text, _refuse_entities
    for piece in xml:
        parser.Parse(piece)
        # Roughly, and far sooner than a handler could count.
        depth += piece.count(b"<") - 2 * piece.count(b"</") - piece.count(b"/>")
        if depth > _DEEPEST:
            raise ValueError("its XML is nested too deeply")
        yield
    parser.Parse(b"", True)
    yield


def local(name: str) -> str:
    return name.rpartition(":")[2]


def elements(archive: zipfile.ZipFile, name: str) -> Iterator[tuple[str, Attributes]]:
    """Each tag with its attributes, all without their prefixes."""
    found: list[tuple[str, Attributes]] = []

    def start(tag: str, attributes: Attributes) -> None:
        found.append((local(tag), {local(key): value for key, value in attributes.items()}))

    for _ in parsing(pieces(archive, name), start):
        yield from found
        found.clear()
