import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QInputDialog, QLabel, QLineEdit

from shepherd_gui.ui.editor.life_table import FECUNDITY, SURVIVAL


def reasons(user):
    return [
        label.text() for label in user.window.findChildren(QLabel, "reason") if label.isVisible()
    ]


def life_table(user):
    user.turn_to("Data")
    return user.control("life_table")


def paste(user, text, row=0, column=0):
    grid = life_table(user).grid
    grid.setFocus()
    grid.setCurrentCell(row, column)
    QGuiApplication.clipboard().setText(text)
    user.qtbot.keyClick(grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def test_first_launch_solves_the_sardine_and_fits_a_laptop(user):
    for part in ("w = 7.796", "ESNIS", "every 2 years"):
        assert part in user.answer
    assert [user.figure(key).message for key in ("landscape", "series", "pip")] == ["", "", ""]
    smallest = user.window.minimumSizeHint()
    assert smallest.width() <= 1366
    assert smallest.height() <= 700


def test_typing_updates_r0_and_the_answer_and_is_one_undo_step(user):
    user.type("model.r", "1,65")
    assert user.control("R0").value.text() == "1.7494"
    user.wait()
    assert "w = 10.097" in user.answer
    user.command("undo")
    user.wait()
    assert (user.control("model.r").field.text(), user.window.isWindowModified()) == ("1.85", False)
    assert "w = 7.796" in user.answer
    user.command("redo")
    assert user.scenario.model.r == 1.65


def test_dragging_a_slider_ends_on_the_last_value(user):
    slider = user.control("model.fishing.F").slider
    for position in range(10, 221, 10):
        slider.setValue(position)
        user.qtbot.wait(2)
    user.wait()
    assert "w = 9.465" in user.answer
    assert user.figure("pip").image.x[50] == pytest.approx(9.464937, abs=2e-5)


def test_without_live_update_results_go_stale_until_run(user):
    user.click(user.window.live)
    user.type("model.fishing.F", "0.22")
    assert not user.window.analysis.runner.busy
    assert user.window.results.grid.veil.isVisible()
    assert "w = 7.796" in user.answer
    user.command("run")
    user.wait()
    assert not user.window.results.grid.veil.isVisible()
    assert "w = 9.465" in user.answer


def test_bad_value_is_marked_in_place_and_the_model_is_untouched(user):
    user.type("model.newborn_survival", "-3")
    assert reasons(user) == ["Newborn survival s₀: must be above 0, not -3.0"]
    assert user.control("model.newborn_survival").field.property("bad")
    assert user.window.results.grid.veil.isVisible()
    user.type("model.fishing.F", "0.22")
    assert user.control("model.newborn_survival").field.text() == "-3"
    assert (user.scenario.model.newborn_survival, user.scenario.model.fishing.F) == (0.25, 0.22)
    user.type("model.newborn_survival", ".25")
    assert reasons(user) == []


def test_a_refused_value_is_taken_once_another_edit_allows_it(user):
    user.click(user.control("model.forcing").box)
    user.type("model.forcing.amplitude", "2")
    assert "must be less than r" in reasons(user)[0]
    user.type("model.r", "3")
    assert (user.scenario.model.forcing.amplitude, reasons(user)) == (2, [])
    user.type("model.forcing.amplitude", "x")
    user.click(user.control("model.forcing").box)
    assert (user.scenario.model.forcing, reasons(user)) == (None, [])
    user.command("undo")
    assert user.control("model.forcing.amplitude").field.text() == "x"
    user.command("undo")
    assert (user.scenario.model.forcing.amplitude, reasons(user)) == (2, [])


def test_pasting_a_spreadsheet_replaces_the_life_table(user):
    paste(user, "survival\tfecundity\r\n0,6\t1,5\r\n0,7\t2\r\n\t4\r\n")
    user.turn_to("Strategy")
    user.type("model.r", "1.65")
    user.wait()
    assert (user.scenario.model.survival, user.scenario.model.fecundity) == (
        (0.6, 0.7),
        (1.5, 2, 4),
    )
    assert "w = 8.051" in user.answer


def test_a_bad_cell_is_named_and_an_oversized_paste_refused(user):
    before = user.scenario
    paste(user, "1.4", row=1)
    assert reasons(user) == ["Survival of class 2: must be at most 1, not 1.4"]
    assert user.control("life_table").grid.item(1, SURVIVAL).toolTip()
    paste(user, "0.5\t1\n" * 201)
    assert any("at most 200 classes" in reason for reason in reasons(user))
    assert user.scenario == before
    user.command("undo")
    assert reasons(user) == []


@pytest.mark.parametrize(
    ("key", "value", "row"), [(Qt.Key.Key_Return, 1.05, 1), (Qt.Key.Key_Escape, None, 0)]
)
def test_a_cell_counts_only_once_it_is_entered(user, key, value, row):
    grid, before = life_table(user).grid, user.scenario.model.fecundity[0]
    grid.setCurrentCell(0, FECUNDITY)
    grid.editItem(grid.item(0, FECUNDITY))
    editor = grid.findChild(QLineEdit)
    user.retype(editor, "1.05")
    assert user.scenario.model.fecundity[0] == before
    user.qtbot.keyClick(editor, key)
    user.qtbot.waitUntil(lambda: grid.state() != grid.State.EditingState)
    assert (user.scenario.model.fecundity[0], grid.currentRow()) == (value or before, row)


def test_classes_and_structure(user):
    table, before = life_table(user), user.scenario.model
    user.click(table.add_button)
    assert user.scenario.model.classes == 7
    user.click(table.remove_button)
    assert user.scenario.model == before
    user.choose("model.structure", "stage")
    assert user.scenario.model.duration == (1,) * 6
    user.turn_to("Strategy")
    user.wait()
    assert "w = 7.796" in user.answer


def test_description_is_editable_and_stays_plain_text(user, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getMultiLineText", lambda *_: ("<b>mine</b>", True))
    user.window.scenarios.describe.trigger()
    label = user.control("description").value
    assert (label.text(), label.textFormat()) == ("<b>mine</b>", Qt.TextFormat.PlainText)


def test_scenario_list(user, monkeypatch):
    names = ["<b>Mine</b>", "Sardine, unfished"]
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: (names.pop(0), True))
    scenarios = user.window.scenarios
    scenarios.duplicate.trigger()
    assert user.scenario.name == "Sardine, unfished (2)"
    scenarios.rename.trigger()
    assert user.scenario.name == "<b>Mine</b>"
    scenarios.rename.trigger()
    assert "already named" in user.messages[0]
    scenarios.delete.trigger()
    user.wait()
    assert "w = 9.465" in user.answer
    user.command("undo")
    assert (user.scenario.name, scenarios.names.count()) == ("<b>Mine</b>", 4)


def test_extinction_is_explained_and_the_answer_can_be_copied(user):
    user.type("model.r", "0.5")
    user.wait()
    assert "no lasting resident" in user.figure("pip").message
    user.command("copy_answer")
    assert QGuiApplication.clipboard().text().startswith("In this model the stock goes extinct")


def test_a_paste_with_headings_follows_them(user):
    table = life_table(user)
    table.paste(
        "Fecundity\tnotes\tAge\tWeight (kg)\tSurvival "
        "%\n0\tx\t1\t1\t60\n2\t\t2\t3\t70\n4\t\t3\t5\t0"
    )
    model = user.scenario.model
    assert (model.survival, model.fecundity, model.weight) == ((0.6, 0.7), (0, 2, 4), (1, 3, 5))
    assert "notes" in table.notice.text()
    table.paste("lx\tmx\n1\t0\n0.5\t3")
    assert "Nothing was pasted" in table.notice.text()
    assert user.scenario.model == model
