import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication

from shepherd_gui.files.project import load_project, save_project
from shepherd_gui.model.project import Place, Project
from shepherd_gui.ui.exchange.import_dialog import ImportDialog
from shepherd_gui.ui.widgets.dialogs import Button
from tests.support import THREE_AGES, write_project


def test_save_and_reopen_tomorrow(user, tmp_path):
    user.type("model.fishing.F", "0.22")
    user.command("dark")
    user.files.append(tmp_path / "stock")
    user.command("save")
    assert (user.window.isWindowModified(), user.window.document.path.name) == (
        False,
        "stock.shepherd",
    )
    saved = user.window.document.project
    user.quit()
    user.launch()
    user.window.files.recent_menu.actions()[0].trigger()
    user.wait()
    assert user.window.document.project == saved
    assert "w = 9.465" in user.answer
    assert user.window.results.colours.dark


def test_closing_asks_before_losing_work(user):
    user.type("model.r", "1.7")
    user.replies += [Button.Cancel, Button.Discard]
    assert not user.window.close()
    assert user.window.close()


def test_failures_leave_the_open_work_untouched(user, tmp_path):
    user.type("model.r", "1.7")
    before = user.window.document.project
    user.files += [
        write_project(tmp_path / "bad.json", {"name": "x", "model": {**THREE_AGES, "r": -1}})
    ]
    user.command("open")
    user.files += [tmp_path / "missing" / "stock.shepherd"]
    user.command("save")
    assert "model.r: must be above 0" in user.messages[0]
    assert "cannot be written" in user.messages[1]
    assert (user.window.document.project, user.window.isWindowModified()) == (before, True)


def test_dropping_a_project_opens_it(user, tmp_path):
    data = QMimeData()
    data.setUrls(
        [QUrl.fromLocalFile(write_project(tmp_path / "p.json", {"name": "x", "model": THREE_AGES}))]
    )
    user.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    user.qtbot.waitUntil(lambda: "w = 8.051" in user.answer)


def test_unsaved_work_is_offered_after_a_crash_but_not_while_its_window_lives(user):
    user.type("model.r", "1.7")
    slot = user.window.files.autosave.slot
    user.qtbot.waitUntil(slot.path.exists, timeout=20_000)
    user.launch()
    assert user.messages == []
    slot.release()  # as the death of its process would
    user.replies.append(Button.Open)
    user.launch()
    assert (user.scenario.model.r, user.window.isWindowModified()) == (1.7, True)
    assert not slot.path.exists()
    assert user.window.files.autosave.slot.path.exists()


CLOSE_MID_RUN = """
import sys
from PySide6.QtCore import QTimer
from shepherd_gui.ui.app import launch
from shepherd_gui.ui.app.window import MainWindow

start = MainWindow.start

def start_then_close(window):
    assert not {"numba", "scipy", "matplotlib"} & set(sys.modules)
    start(window)
    runner = window.analysis.runner
    runner.progressed.connect(lambda: print(runner.busy, window.close()))

MainWindow.start = start_then_close
sys.exit(launch.main())
"""


@pytest.mark.parametrize("compiled", [True, False])
def test_closing_mid_run_exits_cleanly(tmp_path, warm_environment, compiled):
    slow = {"name": "x", "model": THREE_AGES, "view": {"pip": "competition", "points": 1001}}
    command = [sys.executable, "-c", CLOSE_MID_RUN, write_project(tmp_path / "p.json", slow)]
    result = subprocess.run(
        command,
        env=warm_environment if compiled else None,
        capture_output=True,
        text=True,
        timeout=100,
    )
    assert (result.returncode, result.stdout) == (0, "True True\n")
    assert "Traceback" not in result.stderr


def place(user):
    return user.window.document.index, user.window.analysis.page.title


def test_a_project_reopens_where_it_was_left_saved_or_not(user, tmp_path):
    path, copy = tmp_path / "stock.shepherd", tmp_path / "sent.shepherd"
    user.window.files.select(1)
    user.turn_to("Yield")
    user.files.append(path)
    user.command("save")
    assert load_project(path).opens_on.plain() == {"scenario": user.scenario.name, "page": "yield"}
    user.window.files.select(2)
    user.turn_to("Data")
    assert not user.window.isWindowModified()
    user.quit()
    user.launch()
    user.window.files.open(path)
    assert place(user) == (2, "Data")
    copy.write_bytes(path.read_bytes())
    user.window.files.open(copy)
    assert place(user) == (1, "Yield")
    user.window.files.open(path, "strategy")
    assert place(user) == (2, "Strategy")
    user.window.files.open(path, "yeild")
    assert 'did you mean "yield"?' in user.messages[0]


def test_a_place_that_no_longer_exists_does_not_stop_a_project_opening(user, tmp_path):
    lost = Project(user.window.document.project.scenarios, Place(scenario="gone", page="gone"))
    save_project(lost, tmp_path / "p.shepherd")
    user.window.files.open(tmp_path / "p.shepherd")
    assert (place(user), user.messages) == ((0, "Strategy"), [])


def import_table(user):
    QGuiApplication.clipboard().setText("age\tsurvival\tfecundity\n1\t0.6\t1\n2\t0\t3")
    user.command("paste_table")
    user.click(user.dialog(ImportDialog).create_button)
    return len(user.window.document.project.scenarios)


def test_an_import_replaces_only_an_untouched_example(user, tmp_path):
    sardines = user.window.document.project
    assert import_table(user) == 1
    assert import_table(user) == 2
    user.command("undo")
    user.command("undo")
    assert user.window.document.project == sardines
    user.files.append(tmp_path / "mine.shepherd")
    user.command("save")
    assert import_table(user) == 4
