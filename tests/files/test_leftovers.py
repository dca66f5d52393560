import os
import subprocess
import sys
import time

import numpy as np

from shepherd_gui.files.disk import replacing
from shepherd_gui.files.result_store import ResultStore

SAVE_AND_WAIT = """
import sys, pathlib
from shepherd_gui.files.disk import replacing
with replacing(pathlib.Path(sys.argv[1])):
    print(flush=True)
    input()
"""


def names_after_a_save(folder):
    with replacing(folder / "p.shepherd") as file:
        file.write(b"{}")
    return sorted(path.name for path in folder.iterdir())


def test_a_save_clears_away_a_killed_one_but_not_a_running_one(tmp_path):
    command = [sys.executable, "-c", SAVE_AND_WAIT, tmp_path / "other.shepherd"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as saver:
        saver.stdout.readline()
        (temporary,) = tmp_path.iterdir()
        os.utime(temporary, (time.time() - 3600,) * 2)
        assert names_after_a_save(tmp_path) == [temporary.name, "p.shepherd"]
        saver.kill()
    assert names_after_a_save(tmp_path) == ["p.shepherd"]


def test_leftovers_of_unknown_writers_go_when_old_and_other_files_never(tmp_path):
    ages = {
        ".shepherd-0123456789ab.tmp": 9000,
        ".shepherd-aaaaaaaaaaaa.tmp": 5,
        ".shepherd-notes.tmp": 9000,
    }
    for name, age in ages.items():
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time.time() - age,) * 2)
    assert names_after_a_save(tmp_path) == [*list(ages)[1:], "p.shepherd"]


def test_a_stored_result_with_damaged_numbers_is_not_believed(home):
    store = ResultStore()
    store.save("key", np.ones(5000))
    assert store.load("key").sum() == 5000
    (path,) = (home / "cache" / "results").iterdir()
    data = path.read_bytes()
    path.write_bytes(data[:4096] + bytes(4096) + data[8192:])
    assert store.load("key") is None
