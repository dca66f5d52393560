"""The slowest pages: sweeps, the map, and the PIP under noise."""

import time

from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import load_example
from shepherd_gui.studies.evolution import outcome_map, strategy, sweep
from shepherd_gui.studies.memo import Memo
from tests.support import HERRING, SARDINE, scenario, stock

_LONG_LIVED = {
    "newborn_survival": 0.25,
    "survival": [0.97] * 199,
    "fecundity": [0] * 10 + [0.2] * 190,
}


def _seconds(work, given, threads=2):
    """Until its end, and until its first picture."""
    pictures, start = [], time.perf_counter()
    task = Task(on_partial=lambda _: pictures.append(time.perf_counter()), threads=threads)
    work(given, task, Memo())
    end = time.perf_counter()
    return end - start, [*pictures, end][0] - start


def sweeps():
    long_lived = {**_LONG_LIVED, "r": 1.8 / stock(_LONG_LIVED, r=1).reproduction_number}
    jobs = {
        "sardine sweep, 61 values": (sweep.compute, scenario(SARDINE)),
        "herring sweep, 61 values": (sweep.compute, scenario(HERRING)),
        "200 classes on a torus": (strategy.solved, scenario(long_lived)),
        "Strategy page under noise": (strategy.compute, load_example("noisy-sardine").scenarios[0]),
    }
    for name, job in jobs.items():
        seconds, first = min(_seconds(*job) for _ in range(2))
        yield f"{name}: {seconds:.2f} s, first picture after {1e3 * first:.0f} ms"


def cores():
    times = [_seconds(outcome_map.compute, scenario(SARDINE), n)[0] for n in (1, 2) * 3]
    one, two = min(times[::2]), min(times[1::2])
    yield f"sardine map, best of 3: {one:.1f} s on one core; {one / two:.2f} times as fast on two"


ALL = [sweeps, cores]
