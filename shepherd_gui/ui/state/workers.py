"""Long work on QThreads. Starting a job cancels the last, so a stale result cannot arrive."""

import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from shepherd_gui.engine.task import Cancelled, Task

Work = Callable[[Task], object]

# The default on macOS, 512 KB, is too small for numba.
_STACK_BYTES = 16 * 1024 * 1024
# A timer cannot fire during a redraw, so this need only cover the wait for one to begin.
_REDRAW_MS = 15


class _Job(QThread):
    event_ready = Signal(object, str, object)  # job, the Runner signal to raise, its arguments

    def __init__(self, work: Work, parent: QObject) -> None:
        super().__init__(parent)
        self.setStackSize(_STACK_BYTES)
        self._work = work
        self.task = Task(
            on_progress=lambda *report: self.event_ready.emit(self, "progressed", report),
            on_partial=lambda partial: self.event_ready.emit(self, "partial", (partial,)),
        )

    def run(self) -> None:
        if sys.platform == "linux":  # which ignores Qt's priorities; helper threads inherit this
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)
        self.task.make_current()
        try:
            self.event_ready.emit(self, "succeeded", (self._work(self.task),))
        except Cancelled:
            pass
        except Exception as error:
            self.event_ready.emit(self, "failed", (error,))

    def release(self) -> None:
        """Break the cycle through the task's callbacks, so that results are freed promptly."""
        del self.task, self._work
        self.deleteLater()


class Runner(QObject):
    progressed = Signal(float, str)
    partial = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._current: _Job | None = None
        self._alive: list[_Job] = []

    @property
    def busy(self) -> bool:
        return self._current is not None

    @property
    def idle(self) -> bool:
        """Whether cancelled jobs have ended too."""
        return not self._alive

    def start(self, work: Work) -> None:
        if self._current:
            self._current.task.cancel()
        self._current = job = _Job(work, self)
        self._alive.append(job)
        job.event_ready.connect(self._relay)
        job.finished.connect(self._retire)
        job.start(QThread.Priority.LowPriority)
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        if self._current:
            self._current.task.cancel()
            self._current = None
            self.busy_changed.emit(False)

    def shut_down(self) -> None:
        self.cancel()
        for job in self._alive:
            job.wait()

    def _relay(self, job: _Job, name: str, arguments: tuple[object, ...]) -> None:
        if job is not self._current:
            return
        if name in ("succeeded", "failed"):
            self._current = None
            self.busy_changed.emit(False)
        elif name == "partial":
            job.task.hold()
            QTimer.singleShot(_REDRAW_MS, job.task.resume)
        getattr(self, name).emit(*arguments)

    def _retire(self) -> None:
        job = self.sender()
        assert isinstance(job, _Job)
        job.wait()
        self._alive.remove(job)
        job.release()
