"""The one object through which long work reports progress and learns of cancellation."""

import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


class Cancelled(Exception):
    """Raised inside a task that is no longer wanted."""


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _ignore(*_: object) -> None:
    return None


def _set_event() -> threading.Event:
    event = threading.Event()
    event.set()
    return event


class _Pace:
    """Lets through one event in each interval, and none in the first. The interval grows."""

    def __init__(self, seconds: float = 0.08) -> None:
        self._seconds = seconds
        self._last = time.monotonic()

    def due(self) -> bool:
        now = time.monotonic()
        if now - self._last < self._seconds:
            return False
        self._last, self._seconds = now, min(2 * self._seconds, 0.25)
        return True


@dataclass(frozen=True)
class Task:
    on_progress: Callable[[float, str], None] = _ignore
    on_partial: Callable[[object], None] | None = None
    threads: int = field(default_factory=available_cores)
    _cancelled: threading.Event = field(default_factory=threading.Event)
    _free: threading.Event = field(default_factory=_set_event)
    _progress_pace: _Pace = field(default_factory=_Pace)
    _partial_pace: _Pace = field(default_factory=_Pace)

    @staticmethod
    def current() -> "Task":
        """For a wait that no caller can foresee, such as for a kernel to be compiled."""
        return _current.get(None) or Task()

    def make_current(self) -> None:
        """On this thread, and on those that it hands work to."""
        _current.set(self)

    def cancel(self) -> None:
        self._cancelled.set()

    def hold(self) -> None:
        """Pause the work at its next check, so that a redraw has the cores and the GIL."""
        self._free.clear()

    def resume(self) -> None:
        self._free.set()

    def check(self) -> None:
        if not self._free.is_set() and not self._free.wait(0.1):
            self.resume()
        if self._cancelled.is_set():
            raise Cancelled

    def progress(self, fraction: float, message: str) -> None:
        self.check()
        if self._progress_pace.due():
            self.on_progress(fraction, message)

    def publish(self, partial: Callable[[], object], urgent: bool = False) -> None:
        """Offer a partial result. It is built only if someone is watching and ready for it."""
        self.check()
        if self.on_partial and (self._partial_pace.due() or urgent):
            self.on_partial(partial())

    def relay(self, convert: Callable[[Any], object]) -> "Task":
        """A task whose partial results pass through `convert` on their way to this one."""
        deliver = self.on_partial
        return replace(self, on_partial=deliver and (lambda partial: deliver(convert(partial))))

    def part(self, start: float, end: float) -> "Task":
        """A task whose progress from 0 to 1 covers `start` to `end` of this one."""
        return replace(
            self,
            on_progress=lambda done, text: self.on_progress(start + done * (end - start), text),
        )

    def unwatched(self) -> "Task":
        """The same task, but its partial results go nowhere."""
        return replace(self, on_partial=None)

    def quiet(self) -> "Task":
        """For work inside `map`: the same cancellation, no reports, no more threads."""
        return Task(threads=1, _cancelled=self._cancelled, _free=self._free)

    def map(self, work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Results in order, computed on all threads, with only a few items in flight."""
        if self.threads == 1:
            for item in items:
                self.check()
                yield work(item)
            return
        pending: deque[Future[Result]] = deque()
        pool = ThreadPoolExecutor(self.threads, thread_name_prefix="engine")
        try:
            for item in items:
                self.check()
                pending.append(pool.submit(copy_context().run, work, item))
                if len(pending) > 8 * self.threads:
                    yield pending.popleft().result()
            while pending:
                self.check()
                yield pending.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)

    @contextmanager
    def meanwhile(
        self, jobs: Sequence[Callable[[], Result]]
    ) -> Iterator[Callable[[], list[Result]]]:
        """Start `jobs` on the other threads. Calling what this yields helps to finish them."""
        pool = ThreadPoolExecutor(max(self.threads - 1, 1), thread_name_prefix="engine")
        futures: list[Future[Result]] = [
            pool.submit(copy_context().run, job) if self.threads > 1 else Future() for job in jobs
        ]

        def finish() -> list[Result]:
            own = {i: jobs[i]() for i, future in enumerate(futures) if future.cancel()}
            return [own[i] if i in own else future.result() for i, future in enumerate(futures)]

        try:
            yield finish
        finally:
            pool.shutdown(cancel_futures=True)


_current: ContextVar[Task] = ContextVar("task")
