import json
import os
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

# Before anything imports Qt or the kernels. The compiled kernels are kept between runs.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # whose idle threads would spin
os.environ["SHEPHERD_HOME"] = os.environ.get(
    "SHEPHERD_TEST_HOME", str(Path(__file__).parent.parent / "build" / "test-home")
)
if os.name == "nt":  # where the offscreen platform finds no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"]) / "Fonts"))

from shepherd_gui.cli import main
from shepherd_gui.engine.compiler.cache import kernel_folder
from shepherd_gui.engine.compiler.warm_up import wait_for

settings.register_profile("quick", max_examples=30, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


def pytest_sessionstart():
    wait_for(None)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Settings, autosaves and stored results of its own for each test."""
    folder = tmp_path / "home"
    monkeypatch.setenv("SHEPHERD_HOME", str(folder))
    yield folder
    leaked = [t for t in threading.enumerate() if t.name.startswith("engine")]
    assert not leaked


@pytest.fixture
def shepherd(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        data = (
            json.loads(out, parse_constant=pytest.fail) if "--json" in arguments and out else None
        )
        return SimpleNamespace(status=status, out=out, err=err, json=data)

    return run


@pytest.fixture
def warm_environment():
    """For a child process that should find the kernels compiled."""
    return {**os.environ, "SHEPHERD_HOME": str(kernel_folder().parents[2])}
