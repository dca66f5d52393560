"""The chain of reference points and the catch options, for the herring example."""

import subprocess
import sys
import time
from operator import itemgetter

from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import load_example
from shepherd_gui.studies.advice.page import advice_sheet, compute
from shepherd_gui.studies.basis.terms import terms_of
from shepherd_gui.studies.memo import Memo
from tests.benchmarks.engine import timed
from tests.benchmarks.fishery import PRINT_PEAK
from tests.benchmarks.plain_chain import plain_chain

_REPEATS, _AGREEMENT = 5, 0.06
_HIGHEST_F = 0.6  # of the plain grids: just past the herring's collapse


def _chain(scenario, task):
    memo = Memo()
    return advice_sheet(terms_of(scenario, task, memo), task, memo).summary


def _stages(scenario):
    """Seconds to the rough answer, to the other bases, and to answer one more option."""
    memo, shown, start = Memo(), [], time.perf_counter()
    task = Task(on_partial=lambda _: shown.append(time.perf_counter() - start))
    whole, _ = timed(lambda: compute(scenario, task, memo))
    changed = scenario.changed({("advice", "options"): [{"catch": 10_000}]})
    return shown[0], whole, timed(lambda: compute(changed, task, memo))[0]


def _peak_megabytes():
    script = f"from shepherd_gui import api; api.advice(api.example('herring')[0]); {PRINT_PEAK}"
    return int(subprocess.check_output([sys.executable, "-c", script]))


def advice():
    scenario = load_example("herring").scenarios[0]
    found = _chain(scenario, Task())
    inputs = scenario.plain(), found["b_lim"], found["b_trigger"], _HIGHEST_F
    plain_chain(*inputs, 32)  # compiles it
    slow, plain = min(
        (timed(lambda: plain_chain(*inputs, 1000)) for _ in range(3)), key=itemgetter(0)
    )
    yield f"plain loops, 1,000 runs: {slow:.2f} s"
    for task in (Task(), Task(threads=1)):
        fast = min(timed(lambda task=task: _chain(scenario, task))[0] for _ in range(_REPEATS))
        yield f"the engine, threads = {task.threads}: {fast:.3f} s, {slow / fast:.1f} times"
    for key, value in plain.items():
        gap = found[key] / value - 1
        yield f"{key}: {found[key]:.4f}, plain {value:.4f} ({gap:+.1%})"
        assert abs(gap) < _AGREEMENT, key
    rough, whole, option = map(min, zip(*(_stages(scenario) for _ in range(_REPEATS)), strict=True))
    yield f"first rough answer: {rough * 1e3:.0f} ms; with the other bases: {whole:.2f} s"
    yield f"after one more catch option: {option * 1e3:.0f} ms"
    yield f"peak memory of a new process, with the other bases: {_peak_megabytes()} MB"


ALL = [advice]
