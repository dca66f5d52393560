"""Other processes that take stocks from a survey. Fits hold the GIL, so threads would not help.

They are started as the compilers are, since multiprocessing would run a user's script again.
"""

import os
import pickle
import subprocess
import threading
import time
from collections import deque
from collections.abc import Generator, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

from shepherd_gui.engine.compiler import warm_up
from shepherd_gui.engine.task import Task

if TYPE_CHECKING:
    from shepherd_gui.studies.survey.stock import Job, Row

FLAG = "--survey-helper"
_MOST = 3  # each takes about 200 MB
_IN_FLIGHT = 2  # so that a helper does not wait for this process to notice its answer
_Process = subprocess.Popen[bytes]
_running: ContextVar[list[_Process]] = ContextVar("helpers")


def serve() -> None:
    """What FLAG does. By descriptor, as a windowed program on Windows has no sys.stdin."""
    from shepherd_gui.studies.survey.stock import row_of

    jobs: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        with suppress(Exception), os.fdopen(0, "rb") as source:
            while True:
                jobs.put(pickle.load(source))
        os._exit(0)  # the survey has ended, or its process has

    threading.Thread(target=listen, daemon=True).start()
    with os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        answer = None  # the first says that it is ready
        while True:
            pickle.dump(answer, answers)
            answers.flush()
            answer = row_of(jobs.get(), Task(threads=1))


@contextmanager
def helpers(count: int) -> Iterator[list[_Process]]:
    """`count` is of cores. Those that an outer caller has started are used, as that is slow."""
    if (started := _running.get(None)) is not None:
        yield started
        return
    with ExitStack() as stack:
        started = []
        stack.callback(_running.reset, _running.set(started))
        with suppress(OSError):
            for _ in range(min(count, _MOST) * (count > 1)):
                started.append(process := warm_up.new_process(__name__, FLAG, buffered=True))
                stack.callback(_end, process)
        yield started


def _end(process: _Process) -> None:
    process.kill()
    with suppress(OSError), process:
        pass


class _Shared:
    def __init__(self, jobs: Mapping[int, "Job"]) -> None:
        self.waiting = deque(jobs.items())
        self.working: set[_Process] = set()
        self.finished: SimpleQueue[tuple[int, Row]] = SimpleQueue()

    def take(self) -> tuple[int, "Job"] | None:
        with suppress(IndexError):
            return self.waiting.popleft()
        return None

    def feed(self, process: _Process) -> None:
        """If the helper dies, its stocks go back to wait."""
        assert process.stdin and process.stdout
        sent: deque[tuple[int, Job]] = deque()
        try:
            pickle.load(process.stdout)
            while warm_up.is_compiling() and process.poll() is None:
                time.sleep(0.05)  # or each helper would start compilers of its own
            self.working.add(process)
            while True:
                while len(sent) < _IN_FLIGHT and (entry := self.take()):
                    sent.append(entry)
                    pickle.dump(entry[1], process.stdin)
                    process.stdin.flush()
                if not sent:
                    return
                self.finished.put((sent[0][0], pickle.load(process.stdout)))
                sent.popleft()
        except (OSError, EOFError, pickle.PickleError):
            self.waiting.extend(sent)
        finally:
            self.working.discard(process)


def rows_of(
    jobs: Mapping[int, "Job"], wanted: int, task: Task
) -> Generator[tuple[int, "Row"], None, None]:
    """As they finish. This process works only while no helper does, as its BLAS threads spin."""
    from shepherd_gui.studies.survey.stock import row_of

    shared, left = _Shared(jobs), len(jobs)
    with helpers(wanted) as processes:
        feeders = [threading.Thread(target=shared.feed, args=(p,), daemon=True) for p in processes]
        if feeders:
            warm_up.request()
        try:
            for feeder in feeders:
                feeder.start()
            while left:
                task.check()
                idle = not shared.working and shared.finished.empty()
                if idle and (entry := shared.take()):
                    shared.finished.put((entry[0], row_of(entry[1], task.quiet())))
                with suppress(Empty):
                    finished = shared.finished.get(timeout=0.02)
                    left -= 1
                    yield finished
        finally:
            for process, feeder in zip(processes, feeders, strict=True):
                process.kill()
                feeder.join()


if __name__ == "__main__":
    serve()
