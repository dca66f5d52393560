"""Compiling the kernels in other processes.

The compiler holds the GIL for long stretches and cannot be interrupted, so in a thread it would
make the window stutter and Cancel wait.
"""

import hashlib
import importlib
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from shepherd_gui.engine.compiler.cache import kernel_folder, kernel_sources
from shepherd_gui.engine.task import Task

FLAG = "--compile-kernels"
MESSAGE = "Preparing the engine for this computer. This happens only once."
# One process each; no group imports a kernel of another.
_GROUPS = (
    ("orbits", "selection", "runs"),
    ("mutants", "forecast", "contest", "commons", "birth_death"),
)
_TYPICAL_SECONDS = 4.0

_lock = threading.Lock()
_compilers: list[subprocess.Popen[bytes]] = []
_ready = threading.Event()


def compile_kernels(names: list[str]) -> None:
    for name in names:
        importlib.import_module(f"shepherd_gui.engine.kernels.{name}")


def _marker() -> Path:
    """Named after what numba's cache depends on beyond the source text."""
    files = [*kernel_sources(), Path(sys.executable)]
    stamp = repr([(str(file), file.stat().st_mtime) for file in files])
    return kernel_folder() / f"ready-{hashlib.sha256(stamp.encode()).hexdigest()[:16]}"


def _start(names: tuple[str, ...]) -> subprocess.Popen[bytes]:
    frozen = getattr(sys, "frozen", False)
    entry = [FLAG] if frozen else ["-m", __name__]
    search_path = {} if frozen else {"PYTHONPATH": str(Path(__file__).parents[3])}
    return subprocess.Popen(
        [sys.executable, *entry, *names],
        env={**os.environ, **search_path},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def ensure_compiled(task: Task) -> None:
    """Wait until the cache is full. Cancelling ends the wait, and the compilers carry on."""
    with _lock:
        if _ready.is_set() or _marker().exists():
            _ready.set()
            return
        if not _compilers:
            with suppress(OSError):  # then the kernels compile in this process, on import
                _compilers.extend(map(_start, _GROUPS))
        compilers = list(_compilers)
    started = time.monotonic()
    while any(compiler.poll() is None for compiler in compilers):
        waited = time.monotonic() - started
        task.progress(waited / (waited + _TYPICAL_SECONDS), MESSAGE)
        time.sleep(0.02)
    task.check()
    if compilers and not any(compiler.returncode for compiler in compilers):
        with suppress(OSError):
            _marker().touch()
    _ready.set()


def compiled_anything() -> bool:
    """Whether this launch had to compile, in any process."""
    modules = [module for name, module in list(sys.modules.items()) if ".engine.kernels." in name]
    members = (member for module in modules for member in vars(module).values())
    cached = (
        member.stats
        for member in members
        if getattr(getattr(member, "stats", None), "cache_path", None)
    )
    return bool(_compilers) or any(stats.cache_misses for stats in cached)


def stop_compilers() -> None:
    with _lock:
        for compiler in _compilers:
            compiler.kill()
            compiler.wait()
        _compilers.clear()


if __name__ == "__main__":
    compile_kernels(sys.argv[1:])
