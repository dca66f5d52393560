"""The whole program, in a process of its own."""

import plistlib
import subprocess
import sys
from pathlib import Path

from tests.support import THREE_AGES, write_project

ROOT = Path(__file__).parents[3]


def launch(environment, *arguments, patch=""):
    code = f"import sys\nfrom shepherd_gui.ui.app import launch\n{patch}\nsys.exit(launch.main())"
    return subprocess.run(
        [sys.executable, "-c", code, *arguments],
        env=environment,
        capture_output=True,
        text=True,
        timeout=300,
    )


def test_self_test_passes_without_compiling(warm_environment):
    result = launch(warm_environment, "--self-test")
    assert result.returncode == 0, result.stdout + result.stderr
    assert "kernels compiled: no" in result.stdout


def test_self_test_fails_on_a_wrong_answer(warm_environment):
    patch = "from shepherd_gui.ui.app import window; window.FIRST_EXAMPLE = 'three-ages'"
    result = launch(warm_environment, "--self-test", patch=patch)
    assert result.returncode == 1
    assert "expected an ESNIS at 7.795892" in result.stdout


UNEXPECTED_ERROR = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.app.window import MainWindow

def ask(window, text, details):
    print(text, '"r": 1.7' in window.files.autosave.slot.path.read_text())
    window.document.history.setClean()
    window.close()

def start(window):
    window.document.apply(Edit({("model", "r"): 1.7}, "r"))
    raise ZeroDivisionError("boom")

dialogs.ask, MainWindow.start = ask, start
"""


def test_an_unexpected_error_autosaves_logs_and_tells_the_user(home):
    result = launch(None, patch=UNEXPECTED_ERROR)
    assert "unexpected error: boom" in result.stdout
    assert result.stdout.endswith("True\n")
    assert "ZeroDivisionError: boom" in (home / "logs" / "shepherd.log").read_text("utf-8")


EARLY_OPEN_EVENT = """
from PySide6.QtGui import QFileOpenEvent
from shepherd_gui.ui.app.application import Application
from shepherd_gui.ui.app.window import MainWindow

run, open_paths, path = Application.run, MainWindow.open_paths, sys.argv.pop()

def run_after_event(application, *arguments):
    application.sendEvent(application, QFileOpenEvent(path))
    return run(application, *arguments)

def open_then_close(window, *arguments):
    open_paths(window, *arguments)
    print(window.document.scenario.name)
    window.close()

Application.run, MainWindow.open_paths = run_after_event, open_then_close
"""


def test_an_open_file_event_waits_for_the_window(tmp_path, warm_environment):
    path = write_project(tmp_path / "p.shepherd", {"name": "Mine", "model": THREE_AGES})
    result = launch(warm_environment, path, patch=EARLY_OPEN_EVENT)
    assert (result.returncode, result.stdout) == (0, "Mine\n")


def test_the_mac_bundle_declares_its_documents_and_jit():
    info, entitlements = (
        plistlib.loads((ROOT / "packaging" / "macos" / name).read_bytes())
        for name in ("Info.plist", "entitlements.plist")
    )
    (declared,) = info["UTExportedTypeDeclarations"]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == ["shepherd"]
    assert info["CFBundleDocumentTypes"][0]["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]
    assert entitlements["com.apple.security.cs.allow-jit"]
