"""Typing is never lost or misread."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QLineEdit

from shepherd_gui.ui.editor.life_table import FECUNDITY, SURVIVAL
from shepherd_gui.ui.exchange.export_dialog import ExportDialog
from shepherd_gui.ui.widgets.dialogs import Button


def press(user, key):
    """With Ctrl, on whatever has the focus."""
    user.qtbot.keyClick(QApplication.focusWidget(), key, Qt.KeyboardModifier.ControlModifier)


def life_table(user):
    user.turn_to("Data")
    user.qtbot.waitUntil(user.window.isActiveWindow)
    return user.control("life_table")


def start_typing(user, grid, row, column, text):
    grid.setFocus()
    grid.setCurrentCell(row, column)
    user.qtbot.keyClicks(grid, text[0])
    editor = next(each for each in grid.findChildren(QLineEdit) if each.isVisible())
    user.qtbot.keyClicks(editor, text[1:])
    return editor


def type_cell(user, grid, row, column, text):
    user.qtbot.keyClick(start_typing(user, grid, row, column, text), Qt.Key.Key_Return)
    user.qtbot.waitUntil(lambda: grid.state() != grid.State.EditingState)


def paste(user, grid, column, text):
    grid.setFocus()
    grid.setCurrentCell(0, column)
    QGuiApplication.clipboard().setText(text)
    press(user, Qt.Key.Key_V)


def column_of(grid, column):
    return [row[column] for row in grid.texts()]


@pytest.fixture
def overfull(user):
    """Five fecundities pasted into a table of three ages."""
    user.example("three-ages")
    user.window.document.add(user.scenario, "Duplicate")
    user.window.document.history.setClean()
    grid = life_table(user).grid
    paste(user, grid, FECUNDITY, "1\n2\n3\n4\n5")
    assert user.window.document.drafts.problem.startswith("Survival of class 4")
    yield grid
    user.window.document.drafts.clear()


def test_a_suggested_amount_is_typed_as_it_is_printed(user):
    user.example("herring")
    user.turn_to("Risk")
    user.type("basis.b_lim", "73,400 t")
    field = user.control("basis.b_lim").field
    assert (user.scenario.basis.b_lim, field.text()) == (73400, "73,400 t")
    assert (field.reading.text(), field.reading.isVisible()) == ("= 73400", True)
    user.qtbot.keyClick(field, Qt.Key.Key_Return)
    assert (field.text(), field.reading.isVisible()) == ("73400", False)
    user.type("basis.b_lim", "60.5 kt")
    assert user.window.document.drafts.problem == "B_lim: must be in t, not '60.5 kt'"
    assert user.scenario.basis.b_lim == 73400  # and not the 60.5 that was typed on the way
    press(user, Qt.Key.Key_Z)
    assert field.text() == "73400"


def test_cells_show_what_they_understood(user):
    table = life_table(user)
    editor = start_typing(user, table.grid, 1, FECUNDITY, "1,250")
    assert (table.grid.reading.text(), table.grid.reading.isVisible()) == ("= 1.25", True)
    user.qtbot.keyClick(editor, Qt.Key.Key_Return)
    user.qtbot.waitUntil(lambda: table.notice.text() == "1,250 was read as 1.25.")
    assert table.grid.cell(1, FECUNDITY).text() == "1.25"
    paste(user, table.grid, FECUNDITY, "0.5\n1,250\n73 400")
    assert user.scenario.model.fecundity[:3] == (0.5, 1250, 73400)
    paste(user, table.grid, SURVIVAL, "57 %\n2.5×10⁻¹")
    assert user.scenario.model.survival[:2] == (0.57, 0.25)


def test_undo_takes_back_one_refused_cell_at_a_time_and_redo_restores_it(user):
    grid, drafts = life_table(user).grid, user.window.document.drafts
    third = column_of(grid, SURVIVAL)[2]
    for row, text in enumerate(["0.61", "1.4", "1.5"]):
        type_cell(user, grid, row, SURVIVAL, text)
    press(user, Qt.Key.Key_Z)
    assert column_of(grid, SURVIVAL)[:3] == ["0.61", "1.4", third]
    press(user, Qt.Key.Key_Z)
    assert (user.scenario.model.survival[0], drafts.problem) == (0.61, "")
    press(user, Qt.Key.Key_Z)
    assert not user.window.document.modified
    user.command("redo")
    user.command("redo")
    assert column_of(grid, SURVIVAL)[:3] == ["0.61", "1.4", third]
    assert drafts.problem == "Survival of class 2: must be at most 1, not 1.4"
    user.command("undo")


def test_a_refused_paste_outlasts_other_edits_their_undo_and_other_pages(user, overfull):
    user.turn_to("Strategy")
    user.type("model.r", "1.7")
    assert user.scenario.model.r == 1.7
    press(user, Qt.Key.Key_Z)
    assert user.scenario.model.r == 1.65
    user.turn_to("Data")
    assert column_of(overfull, FECUNDITY) == list("12345")
    for row in (2, 3):
        type_cell(user, overfull, row, SURVIVAL, "0.5")
    assert (user.scenario.model.fecundity, user.messages) == ((1, 2, 3, 4, 5), [])


WAYS_OUT = {
    "switch": lambda user: user.window.files.select(0),
    "add": lambda user: user.window.document.add(user.scenario, "Duplicate"),
    "delete": lambda user: user.window.document.remove(),
    "new": lambda user: user.command("new"),
    "example": lambda user: user.window.files.open_example("kudu"),
    "structure": lambda user: user.qtbot.keyClick(
        user.control("model.structure").box, Qt.Key.Key_Down
    ),
}


@pytest.mark.parametrize("way", WAYS_OUT)
def test_a_refused_paste_is_dropped_only_with_the_users_word(user, overfull, way):
    document = user.window.document
    before = document.project, document.index
    user.replies += [Button.Cancel, Button.Discard]
    WAYS_OUT[way](user)
    assert "Survival of class 4" in user.messages[0]
    assert (document.project, document.index) == before
    assert column_of(overfull, FECUNDITY) == list("12345")
    WAYS_OUT[way](user)
    assert (document.project, document.index) != before
    assert (document.drafts.problem, len(user.messages)) == ("", 2)


def test_quitting_and_saving_ask_about_a_refused_value(user, overfull, tmp_path):
    user.replies += [Button.Cancel, Button.Cancel, Button.Save]
    assert not user.window.close()
    user.files.append(tmp_path / "p.shepherd")
    assert (user.window.files.save_as(), user.window.files.save()) == (False, True)
    assert ["Survival of class 4" in message for message in user.messages] == [True] * 3
    assert column_of(overfull, FECUNDITY) == list("12345")


def test_a_half_typed_cell_is_saved(user, tmp_path):
    start_typing(user, life_table(user).grid, 0, SURVIVAL, "0.4321")
    user.files.append(tmp_path / "p.shepherd")
    press(user, Qt.Key.Key_S)
    assert "0.4321" in (tmp_path / "p.shepherd").read_text("utf-8")


@pytest.mark.parametrize("in_cell", [False, True])
def test_the_windows_shortcuts_work_while_typing(user, in_cell):
    if in_cell:
        start_typing(user, life_table(user).grid, 0, SURVIVAL, "0.5")
    else:
        user.qtbot.waitUntil(user.window.isActiveWindow)
        user.control("model.r").setFocus()
    user.wait()
    press(user, Qt.Key.Key_E)
    user.dialog(ExportDialog).reject()


def test_a_policy_is_typed_row_by_row(user):
    user.turn_to("Forecast")
    grid = user.control("forecast.policy").grid
    type_cell(user, grid, 0, 0, "1,000")
    assert (grid.currentRow(), grid.currentColumn()) == (0, 1)
    type_cell(user, grid, 0, 1, "0,25")
    assert [(change.year, change.F) for change in user.scenario.forecast.policy] == [(1000, 0.25)]
    assert (grid.texts(), grid.currentRow()) == ([["1000", "0.25"], ["", ""]], 1)
    assert not grid.horizontalScrollBar().isVisible()
