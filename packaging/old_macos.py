"""Keeping the app to the oldest macOS that Info.plist promises, on a builder that is newer."""

import plistlib
import shutil
import struct
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

_PACKAGING = Path(__file__).resolve().parent
_PROCESSORS = {"x86_64": 0x01000007, "arm64": 0x0100000C}
_THIN, _FAT = b"\xcf\xfa\xed\xfe", {b"\xca\xfe\xba\xbe": ">IIIII", b"\xca\xfe\xba\xbf": ">IIQQII"}
# Load commands that state a minimum, and how far into the command it lies.
_STATES_MINIMUM = {0x24: 8, 0x32: 12}
_MOST_SLICES = 16  # a Java class begins as a fat binary does, with a larger number

Version = tuple[int, int]
# scipy's wheels for Apple silicon are tagged 12.0, but built for 12.3.
_LIBRARIES_NEED = {"arm64": (12, 3)}


def promised(machine: str) -> Version:
    info = plistlib.loads((_PACKAGING / "macos" / "Info.plist").read_bytes())
    major, minor = info["LSMinimumSystemVersion"].split(".")
    return max((int(major), int(minor)), _LIBRARIES_NEED.get(machine, (0, 0)))


def install_wheels(machine: str, folder: Path) -> None:
    """pip would pick the wheels for the builder's own macOS, so replace them."""
    shutil.rmtree(folder, ignore_errors=True)
    pip = [sys.executable, "-m", "pip", "--quiet"]
    target = [f"--platform=macosx_{promised(machine)[0]}_0_{machine}", "--only-binary=:all:"]
    wanted = ["-c", str(_PACKAGING / "constraints.txt"), ".[bundle]"]
    subprocess.run(
        [*pip, "download", "-d", str(folder), *target, *wanted], cwd=_PACKAGING.parent, check=True
    )
    wheels = map(str, folder.glob("*macosx*.whl"))
    subprocess.run([*pip, "install", "--force-reinstall", "--no-deps", *wheels], check=True)


def _starts(data: bytes) -> Iterator[int]:
    if layout := _FAT.get(data[:4]):
        count, size = struct.unpack_from(">I", data, 4)[0], struct.calcsize(layout)
        for index in range(count if count <= _MOST_SLICES else 0):
            yield struct.unpack_from(layout, data, 8 + index * size)[2]
    else:
        yield 0


def minimum_version(data: bytes, machine: str) -> Version | None:
    """What a Mach-O file needs on this processor; None for any other file."""
    for start in _starts(data):
        if data[start : start + 4] != _THIN:
            continue
        processor, _, _, commands = struct.unpack_from("<4I", data, start + 4)
        place = start + 32
        for _ in range(commands if processor == _PROCESSORS[machine] else 0):
            kind, size = struct.unpack_from("<II", data, place)
            if kind in _STATES_MINIMUM:
                version = struct.unpack_from("<I", data, place + _STATES_MINIMUM[kind])[0]
                return version >> 16, version >> 8 & 0xFF
            place += size
    return None


def too_new(app: Path, machine: str) -> list[str]:
    """A line for each binary that would not load on the promised macOS."""
    files = (path for path in sorted(app.rglob("*")) if path.is_file() and not path.is_symlink())
    needs = ((path, minimum_version(path.read_bytes(), machine)) for path in files)
    oldest = promised(machine)
    return [
        f"{path.relative_to(app)} needs macOS {version[0]}.{version[1]}"
        for path, version in needs
        if version and version > oldest
    ]
