import errno
import os
import subprocess
import sys
import time

import numpy as np
import pytest
from numba.core.caching import IndexDataCacheFile

from shepherd_gui.engine.compiler import cache, jit, warm_up
from shepherd_gui.engine.kernels import cycles, orbits, walk
from shepherd_gui.engine.task import Cancelled, Task
from tests.support import CHAOTIC_SARDINE, THREE_AGES, answer, write_project

NAME = "orbits.contracts"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "kernel_folder", lambda: tmp_path)
    monkeypatch.setattr(warm_up, "wait_for", lambda name: None)
    return tmp_path


def works():
    """As a new launch would find the kernel."""
    kernel = jit.Kernel(orbits.contracts.function, orbits.contracts.signature, jit.OPTIONS)
    return [kernel(size * np.eye(2), np.empty((2, 2))) for size in (0.9, 1.1)] == [True, False]


def zeroed(data):
    return data[:2000] + bytes(len(data[2000:-2000])) + data[2000:][-2000:]


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("*.nbi", lambda data: data[:40]),
        ("*.nbc", lambda data: data[: len(data) // 2]),
        ("*.nb?", lambda data: b""),
        ("*.nbc", zeroed),
    ],
)
def test_a_damaged_kernel_is_rebuilt(folder, pattern, damage):
    assert works()
    for file in folder.rglob(pattern):
        file.write_bytes(damage(file.read_bytes()))
    assert cache.stored(NAME) is None
    assert works()
    assert list(folder.iterdir()) == [cache.stored(NAME)]


def test_with_a_full_disk_kernels_live_in_memory(folder, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "save", full)
    assert works()
    assert not list(folder.iterdir())


def test_only_what_is_abandoned_is_tidied_away(home, monkeypatch):
    kernels = home / "cache" / "kernels"
    monkeypatch.setattr(cache, "kernel_folder", lambda: kernels / "ours")
    hours = {"ours/unfinished-a": 2, "ours/unfinished-b": 0, "recent": 48, "old": 1000}
    for name, age in hours.items():
        (kernels / name).mkdir(parents=True)
        os.utime(kernels / name, (time.time() - 3600 * age,) * 2)
    cache.tidy()
    assert [name for name in hours if (kernels / name).exists()] == ["ours/unfinished-b", "recent"]


def test_two_copies_start_at_once_and_wait_only_for_what_they_use(tmp_path, home):
    path = write_project(tmp_path / "p.json", {"name": "Stock", "model": THREE_AGES})
    script = f"from shepherd_gui.cli import main; main(['run', r'{path}'])"
    command = [sys.executable, "-X", "utf8", "-c", script]
    copies = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(2)]
    assert [b"8.0505" in copy.communicate()[0] for copy in copies] == [True, True]
    assert list(home.glob("cache/kernels/*/orbits.follow-*"))
    assert not list(home.glob("cache/kernels/*/walk.survey-*"))


def test_the_command_takes_the_compilers_flag(home):
    script = "import sys; from shepherd_gui.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", script, warm_up.FLAG, "-"]
    assert subprocess.run(command, input=NAME.encode(), capture_output=True).stdout == b"."
    assert list(home.glob(f"cache/kernels/*/{NAME}-*/*/*.nbc"))


def test_without_other_processes_the_wait_ends_at_once(monkeypatch):
    def refused(*_):
        raise OSError("no new processes")

    monkeypatch.setattr(warm_up, "_compilers", warm_up._Compilers())
    monkeypatch.setattr(warm_up, "new_process", refused)
    warm_up.wait_for(NAME)
    assert warm_up.has_finished(NAME)


def test_a_wait_for_the_compilers_can_be_cancelled(monkeypatch):
    task = Task()
    task.cancel()
    monkeypatch.setattr(warm_up, "_compilers", warm_up._Compilers())
    monkeypatch.setattr(Task, "current", lambda: task)
    with pytest.raises(Cancelled):
        warm_up.wait_for(NAME)
    warm_up._compilers.stop()


@pytest.mark.parametrize("model", [THREE_AGES, CHAOTIC_SARDINE])
def test_drivers_give_the_same_answer_before_they_are_compiled(model, monkeypatch):
    compiled = answer(model)
    for module in (cycles, walk):
        for driver in vars(module).values():
            if isinstance(driver, jit.Driver):
                monkeypatch.setattr(driver, "_compiled", driver.function)
    interpreted = answer(model)
    assert interpreted.path == compiled.path
    assert interpreted.singular.interval == compiled.singular.interval
