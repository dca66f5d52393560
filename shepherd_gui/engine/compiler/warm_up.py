"""Compiling the kernels in other processes, those that someone is waiting for first.

The compiler holds the GIL for long stretches and cannot be interrupted, so in a thread it would
make the window stutter and Cancel wait. This module does not import numba.
"""

import atexit
import gc
import importlib
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from shepherd_gui.engine.compiler import cache
from shepherd_gui.engine.task import Task, available_cores

FLAG = "--compile-kernels"
MESSAGE = "Preparing the engine for this computer. This happens only once."
_ON_REQUEST = "-"  # in place of names: read them from the standard input
# What the answer for a stock on a cycle calls.
_FIRST = (
    "orbits.observe",
    "orbits.follow",
    "orbits.return_map",
    "selection.on_cycle",
    "orbits.newton_step",
    "orbits.contracts",
    "mutants.cycle_growth",
    "mutants.environment",
    "mutants.weighted_growth",
)
_MOST_PROCESSES = 3  # each takes about 300 MB
_TYPICAL_SECONDS = 3.0


def _compile(name: str) -> None:
    module, function = name.split(".")
    getattr(importlib.import_module(f"shepherd_gui.engine.kernels.{module}"), function).compiled()


def compile_kernels(names: list[str]) -> None:
    """What FLAG does. Each name is a kernel or a module of them."""
    if names == [_ON_REQUEST]:
        if sys.platform != "win32":
            os.nice(12)  # behind the window's own work
        gc.set_threshold(200_000)  # the compiler makes objects by the million
        # By descriptor, as a windowed program on Windows has no sys.stdin.
        while name := os.read(0, 200).decode():
            _compile(name)
            os.write(1, b".")
    for name in cache.kernel_names():
        if name in names or name.partition(".")[0] in names:
            _compile(name)


def new_process(module: str, *arguments: str, buffered: bool = False) -> subprocess.Popen[bytes]:
    """A bundle is told its job by the first argument, and Python by the module."""
    frozen = getattr(sys, "frozen", False)
    entry = arguments if frozen else ("-P", "-m", module, *arguments[1:])
    search_path = {} if frozen else {"PYTHONPATH": str(Path(__file__).parents[3])}
    return subprocess.Popen(
        [sys.executable, *entry],
        env={**os.environ, **search_path, "OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        bufsize=-int(buffered),
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0)
        | getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
    )


class _Compilers:
    def __init__(self) -> None:
        self.used = False
        self.finished: set[str] = set()  # tried, that is: the cache says whether it worked
        self._lock = threading.Lock()
        self._queue: list[str] = []
        self._taken: set[str] = set()
        self._processes: list[subprocess.Popen[bytes]] = []

    def request(self, name: str | None, urgent: bool = False) -> None:
        """Once started, they go on until the cache is full."""
        with self._lock:
            if not self._queue and not self._processes:
                done = cache.present() | self._taken
                everything = dict.fromkeys([*_FIRST, *cache.kernel_names()])
                self._queue = [each for each in everything if each not in done]
            if name and name not in self._taken:
                rest = [each for each in self._queue if each != name]
                place = 0 if urgent else sum(each in _FIRST for each in rest)
                self._queue = [*rest[:place], name, *rest[place:]]
            if self._queue and not self._processes:
                self._start()

    def _start(self) -> None:
        self.used = True
        cache.tidy()
        with suppress(OSError):
            for _ in range(min(available_cores(), _MOST_PROCESSES, len(self._queue))):
                self._processes.append(process := new_process(__name__, FLAG, _ON_REQUEST))
                threading.Thread(target=self._feed, args=(process,), daemon=True).start()
        self._give_up_if_alone()

    def _give_up_if_alone(self) -> None:
        """With no process left, kernels are compiled where they are called."""
        if not self._processes:
            self._taken.update(self._queue)
            self.finished.update(self._queue)
            self._queue = []

    def _next(self, process: subprocess.Popen[bytes], working: bool) -> str | None:
        with self._lock:
            if working and self._queue:
                self._taken.add(self._queue[0])
                return self._queue.pop(0)
            self._processes.remove(process)
            self._give_up_if_alone()
            return None

    def _feed(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin and process.stdout
        working = True
        with process:
            while name := self._next(process, working):
                try:
                    process.stdin.write(name.encode())
                    working = bool(process.stdout.read(1))
                except OSError:
                    working = False
                self.finished.add(name)

    @property
    def busy(self) -> bool:
        return bool(self._processes)

    def stop(self) -> None:
        with self._lock:
            self._queue, processes = [], list(self._processes)
        for process in processes:
            process.kill()
            process.wait()


_compilers = _Compilers()
stop_compilers = _compilers.stop
atexit.register(stop_compilers)


def request(name: str | None = None) -> None:
    """Start on whatever the cache lacks, without waiting."""
    _compilers.request(name)


def is_compiling() -> bool:
    return _compilers.busy


def has_finished(name: str) -> bool:
    return name in _compilers.finished


def wait_for(name: str | None) -> None:
    """For one kernel, or for all. Cancelling ends the wait, and the compilers carry on."""
    task, started = Task.current(), time.monotonic()
    _compilers.request(name, urgent=True)
    while _compilers.busy and not (name and has_finished(name)):
        waited = time.monotonic() - started
        task.progress(waited / (waited + _TYPICAL_SECONDS), MESSAGE)
        time.sleep(0.01)


def note_compiling() -> None:
    _compilers.used = True


def compiled_anything() -> bool:
    """Whether this launch had to compile, in any process."""
    return _compilers.used


if __name__ == "__main__":
    compile_kernels(sys.argv[1:])
