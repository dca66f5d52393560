"""The folder of compiled kernels. This module does not import numba.

Each kernel has a folder named after its own contents, which arrives whole or not at all. So a
damaged kernel is noticed before its machine code is run, and two copies can compile at once.
"""

import atexit
import functools
import hashlib
import os
import platform
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from shepherd_gui.folders import cache_folder

_ENGINE = Path(__file__).parents[1]
# Names a temporary folder, for the compiling processes too, if the cache cannot be written.
_FALLBACK = "SHEPHERD_TEMPORARY_KERNELS"
_UNFINISHED = "unfinished-"
_HOUR, _MONTH = 3600, 30 * 86_400


def source_digest(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in sorted(files):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def kernel_sources() -> list[Path]:
    return sorted(
        [*_ENGINE.glob("kernels/*.py"), _ENGINE / "compiler/jit.py", _ENGINE / "compiler/lanes.py"]
    )


@functools.cache
def kernel_names() -> tuple[str, ...]:
    """As `module.function`, read from the source so that numba need not be imported."""
    declared = re.compile(r"^@(?:kernel|driver)\(.*?^def (\w+)", re.MULTILINE | re.DOTALL)
    return tuple(
        f"{file.stem}.{function}"
        for file in sorted(_ENGINE.glob("kernels/*.py"))
        for function in declared.findall(file.read_text("utf-8"))
    )


def _fingerprint() -> str:
    """All that numba's own cache depends on, and the text of callees, which it overlooks."""
    files = kernel_sources()
    if getattr(sys, "frozen", False):
        files.append(Path(sys.executable))
    facts = [
        source_digest(kernel_sources()),
        [(str(file), file.stat().st_mtime) for file in files],
        (sys.implementation.cache_tag, version("numba"), platform.machine()),
        [os.environ.get(f"NUMBA_CPU_{name}") for name in ("NAME", "FEATURES")],
    ]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]


@functools.cache
def kernel_folder() -> Path:
    folder = cache_folder() / "kernels" / _fingerprint()
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        os.utime(folder)
        if os.access(folder, os.W_OK):
            return folder
    if _FALLBACK not in os.environ:
        try:
            os.environ[_FALLBACK] = tempfile.mkdtemp(prefix="shepherd-kernels-")
        except OSError:  # nowhere to write at all: kernels then live in memory
            return folder
        atexit.register(shutil.rmtree, os.environ[_FALLBACK], ignore_errors=True)
    return Path(os.environ[_FALLBACK])


def _seal(name: str, folder: Path) -> str:
    return f"{name}-{source_digest(folder.glob('*/*.nb?'))[:10]}"


def present() -> set[str]:
    """The kernels that have a folder, whole or not."""
    with suppress(OSError):
        return {entry.name.rpartition("-")[0] for entry in kernel_folder().iterdir()}
    return set()


def stored(name: str) -> Path | None:
    """The kernel's folder, if it is as it was written. Damaged ones are removed."""
    for folder in kernel_folder().glob(f"{name}-*"):
        with suppress(OSError):
            if folder.name == _seal(name, folder):
                return folder
        discard(folder)
    return None


def discard(path: Path) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink(missing_ok=True)


def workbench() -> Path:
    """An empty folder to compile into."""
    return Path(tempfile.mkdtemp(prefix=_UNFINISHED, dir=kernel_folder()))


def store(name: str, bench: Path) -> None:
    with suppress(OSError):  # such as when another copy has just stored the same
        if any(bench.glob("*/*.nbc")):
            bench.rename(bench.with_name(_seal(name, bench)))


def tidy() -> None:
    """Remove what killed compilers left, and the kernels of versions that are no longer run."""
    abandoned = [(path, _HOUR) for path in kernel_folder().glob(f"{_UNFINISHED}*")]
    abandoned += [(path, _MONTH) for path in (cache_folder() / "kernels").glob("*")]
    for path, seconds in abandoned:
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > seconds:
                discard(path)
