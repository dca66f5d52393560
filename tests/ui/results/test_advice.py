"""The basis in the window, and the Advice page."""

import csv

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from shepherd_gui.model.fishery.basis import ALL_CURVES
from shepherd_gui.studies.sheet import Edit


@pytest.fixture
def assessor(user):
    user.example("herring")
    user.window.document.apply(Edit({("risk", "runs"): 128}, "Fewer runs"))
    user.turn_to("Advice")
    user.wait()
    return user


def type_into(user, row, column, text):
    grid = user.window.results.grid.worksheet.grid
    grid.setFocus()
    grid.setCurrentCell(row, column)
    grid.editItem(grid.item(row, column))
    editor = next(each for each in grid.findChildren(QLineEdit) if each.isVisible())
    user.retype(editor, text)
    user.qtbot.keyClick(editor, Qt.Key.Key_Return)
    user.qtbot.waitUntil(lambda: grid.state() != grid.State.EditingState)
    user.wait()


def test_options_are_typed_into_the_table_copied_and_saved(assessor, tmp_path):
    user, sheet = assessor, assessor.window.results.grid.worksheet
    last = sheet.grid.rowCount() - 1
    type_into(user, last, 1, "0,26")
    type_into(user, last + 1, 2, "5000")
    assert [o.plain() for o in user.scenario.advice.options] == [
        {"F": 0.26, "catch": None},
        {"F": None, "catch": 5000},
    ]
    assert sheet.grid.item(last + 1, 2).text() == "5,000"
    type_into(user, last + 2, 1, "lots")
    assert "must be a number" in sheet.notice.text()
    user.click(sheet.copy_button)
    assert "F = 0.26\t0.26\t" in QApplication.clipboard().text()
    user.files.append(tmp_path / "options.csv")
    user.click(sheet.save_button)
    user.settle(user.window.exchange)
    rows = list(csv.DictReader((tmp_path / "options.csv").read_text("utf-8-sig").splitlines()))
    assert float(rows[-1]["Catch (t)"]) == pytest.approx(5000)
    assert rows[-1]["basis"].startswith("four curves")
    sheet.grid.setCurrentCell(last, 0)
    user.qtbot.keyClick(sheet.grid, Qt.Key.Key_Delete)
    assert [option.catch for option in user.scenario.advice.options] == [5000]
    user.command("undo")
    assert len(user.scenario.advice.options) == 2


def test_the_interim_year_takes_a_catch_or_an_f(assessor):
    user = assessor
    user.type("advice.interim_f", "0.1")
    user.type("advice.interim_catch", "4000")
    user.wait()
    assert user.control("advice.interim_f").field.text() == ""
    assert user.window.analysis.sheet.summary["interim"]["catch"] == pytest.approx(4000)
    user.type("advice.interim_catch", "4000000")
    user.wait()
    assert "larger than the stock can give" in user.answer


def test_editing_r_turns_the_basis_to_the_editors_curve_and_undo_turns_it_back(assessor):
    user = assessor
    before = user.window.analysis.sheet.summary["f_msy"]
    user.type("model.r", "40")
    user.wait()
    sheet = user.window.analysis.sheet
    assert sheet.basis.startswith("the editor's Shepherd curve")
    assert user.control("basis.curves").button.text() == "The editor's curve"
    assert sheet.summary["f_msy"] > 1.2 * before
    user.command("undo")
    assert user.scenario.stated_basis.curves == ALL_CURVES


def test_other_curves_leave_the_evolution_panes_filled(assessor):
    user = assessor
    for curve in ("shepherd", "beverton-holt", "segmented"):
        user.control("basis.curves").ticks[curve].trigger()
    user.turn_to("Strategy")
    user.wait()
    assert user.scenario.stated_basis.curves == ("ricker",)
    assert [user.figure(key).message for key in ("landscape", "series", "pip")] == ["", "", ""]
    assert "Shepherd curve fitted" in user.window.analysis.sheet.basis
