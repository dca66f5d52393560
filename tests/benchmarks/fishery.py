"""A real stock: import, reference points, risk and forecasts."""

import subprocess
import sys
import tempfile
from pathlib import Path

from shepherd_gui.engine.task import Task
from shepherd_gui.files.importing.assessment.sorting import sort_tables
from shepherd_gui.files.importing.options import ImportOptions
from shepherd_gui.files.importing.sources import gather
from tests.assessments import Assessment
from tests.benchmarks.engine import timed


def folder_to_answer():
    with tempfile.TemporaryDirectory() as name:
        folder, project = (
            Assessment(sigma=0.5, years=55).write(Path(name) / "stock"),
            Path(name) / "p.json",
        )
        script = (
            "import resource; from shepherd_gui.cli import main;"
            f"main(['import', r'{folder}', '--out', r'{project}']); main(['reference', "
            f"r'{project}']);"
            "print(resource.getrusage(0).ru_maxrss // 1000)"
        )
        seconds, done = timed(
            lambda: subprocess.run([sys.executable, "-c", script], capture_output=True, check=True),
            3,
        )
    megabytes = int(done.stdout.split()[-1])
    yield f"a new process, from a folder to reference points: {seconds:.1f} s, {megabytes} MB"


def sort_files():
    truth = Assessment(years=55)
    with tempfile.TemporaryDirectory() as name:
        for i in range(25):
            truth.write(Path(name) / f"run{i}", ("lowestoft", "csv")[i % 2])
        tables = gather([Path(name)])[:200]
        seconds, _ = timed(lambda: sort_tables(tables, ImportOptions(), Task()))
    yield f"{len(tables)} tables of 55 years read and sorted: {seconds:.1f} s"


ALL = [folder_to_answer, sort_files]
