"""The folder of compiled kernels. This module does not import numba."""

import atexit
import functools
import hashlib
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from shepherd_gui import __version__
from shepherd_gui.folders import cache_folder

_ENGINE = Path(__file__).parents[1]
# Names a temporary folder, for the compiling processes too, if the cache cannot be written.
_FALLBACK = "SHEPHERD_TEMPORARY_KERNELS"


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
def kernel_folder() -> Path:
    """A writable folder named after the kernels' source.

    numba itself does not notice an edit to a callee or a constant in another file.
    """
    source = source_digest(kernel_sources())
    python = sys.implementation.cache_tag
    name = f"{source}-{python}-{version('numba')}-{platform.machine()}"
    if getattr(sys, "frozen", False):
        # numba then keys its cache on the executable, and a bundle has two.
        name += f"-{__version__}-{Path(sys.executable).stem}"
    folder = cache_folder() / "kernels" / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return folder
    except OSError:
        pass
    if _FALLBACK not in os.environ:
        os.environ[_FALLBACK] = tempfile.mkdtemp(prefix="shepherd-kernels-")
        atexit.register(shutil.rmtree, os.environ[_FALLBACK], ignore_errors=True)
    return Path(os.environ[_FALLBACK])
