"""Where a stream lies in a compound file, the container of xls."""

import struct
from collections.abc import Sequence

BLOCK = 64  # bytes in the smallest unit of storage
_LAST_SECTOR = 0xFFFFFFFA  # higher numbers are marks, such as for the end of a chain


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(data) // 4}I", data)


def _chain(first: int, following: Sequence[int]) -> list[int]:
    chain = []
    while first <= _LAST_SECTOR:
        chain.append(first)
        first = following[first]
        if len(chain) > len(following):
            raise ValueError("its sectors form a loop")
    return chain


def stream_blocks(data: bytes, names: Sequence[str]) -> list[int]:
    """The offset of each block of the first of these streams that the file has."""
    size = {9: 512, 12: 4096}[data[30]]
    directory, _, cutoff, small_table, _, more, _ = _numbers(data[48:76])

    def read(sectors: Sequence[int]) -> bytes:
        if len(sectors) * size > len(data):
            raise ValueError("it is cut short")
        return b"".join(data[(each + 1) * size : (each + 2) * size] for each in sectors)

    def blocks(first: int) -> list[int]:
        starts = ((sector + 1) * size for sector in _chain(first, table))
        return [at for start in starts for at in range(start, start + size, BLOCK)]

    table_sectors = list(_numbers(data[76:512]))
    while 0 < more <= _LAST_SECTOR and len(table_sectors) * size < len(data):
        *sectors, more = _numbers(read([more]))
        table_sectors += sectors
    table = _numbers(read([each for each in table_sectors if each <= _LAST_SECTOR]))
    listing = read(_chain(directory, table))
    entries = [
        (name.decode("utf-16-le", "replace").partition("\0")[0].lower(), first, length)
        for name, first, length in struct.iter_unpack("<64s52xII4x", listing)
    ]
    found = [entry for name in names for entry in entries if entry[0] == name]
    if not found:
        raise ValueError("it holds no sheets")
    _, first, length = found[0]
    if length >= cutoff:
        return blocks(first)
    store = blocks(entries[0][1])
    return [store[each] for each in _chain(first, _numbers(read(_chain(small_table, table))))]
