import pytest
from PySide6.QtCore import QPoint, Qt

from shepherd_gui.ui.exchange.import_dialog import ImportDialog
from shepherd_gui.ui.exchange.survey_dialog import SurveyDialog
from tests.assessments import Assessment
from tests.plain_change import many_series

LEFT = Qt.MouseButton.LeftButton


def offered(user, path):
    user.window.open_paths([path])
    dialog = user.dialog(ImportDialog)
    assert "Choose one under Stock, or survey them all" in dialog.account.text.toPlainText()
    return dialog


@pytest.fixture
def roster(user, tmp_path):
    (folder := tmp_path / "sea").mkdir()
    many_series(folder / "series.csv", ["cod", "ling", "<b>sole"])
    (folder / "stocks.csv").write_text("stock,area,rec_age\ncod,N,1\nling,S,2\n<b>sole,S,1\n")
    user.click(offered(user, folder).survey_button)
    dialog = user.dialog(SurveyDialog)
    assert not dialog.create_button.isEnabled()
    user.pick(dialog.rows, "year-classes")
    user.settle(dialog)
    user.click(dialog.create_button)
    user.wait()
    return user.window.results.grid.roster


def row_spot(roster, name):
    return roster.view.visualRect(roster.rows.index(roster.rows.names.index(name), 0)).center()


def test_the_table_sorts_and_filters_with_the_plots(user, roster):
    assert "recruitment changed in 1 of 3" in user.answer
    header, column = roster.view.horizontalHeader(), roster.rows.table.headings.index("p")
    spot = QPoint(header.sectionViewportPosition(column) + 10, 8)
    user.qtbot.mouseClick(header.viewport(), LEFT, pos=spot)
    assert roster.rows.names[0] == "cod"
    user.qtbot.mouseClick(header.viewport(), LEFT, pos=spot)
    assert roster.rows.names[-1] == "cod"
    user.type("view.filter", "l s")
    user.qtbot.waitUntil(lambda: len(roster.rows.names) == 2)
    assert {name for _, name in user.figure("strategies").y.ticks} == {"ling", "<b>sole"}


def test_a_click_previews_a_stock_and_a_double_click_opens_it(user, roster):
    marks = next(c for c in user.figure("strategies").curves if "<b>sole" in c.names)
    place = marks.names.index("<b>sole")
    user.click_plot("strategies", marks.x[place], marks.y[place])
    assert user.figure("stock").title == roster.rows.names[roster.view.currentIndex().row()]
    assert user.figure("stock").title == "<b>sole"
    user.qtbot.mouseClick(roster.view.viewport(), LEFT, pos=row_spot(roster, "ling"))
    user.wait()
    assert user.figure("stock").title == "ling"
    row = user.window.analysis.sheet.summary["stocks"][1]
    user.qtbot.mouseDClick(roster.view.viewport(), LEFT, pos=row_spot(roster, "ling"))
    user.wait()
    user.turn_to("Change")
    user.wait()
    assert user.scenario.model.strategy == row["c"]["value"]
    assert user.window.analysis.sheet.summary["step"]["p"] == row["step"]["p"]
    user.command("undo")
    assert user.scenario.kind == "survey"


def test_one_stock_can_be_taken_from_a_folder_of_them(user, tmp_path):
    for name in ("east", "west"):
        Assessment(sigma=0.3).write(tmp_path / "all" / name)
    dialog = offered(user, tmp_path / "all")
    user.pick(dialog.settings.inputs["only"], "west")
    user.settle(dialog)
    user.click(dialog.create_button)
    assert user.scenario.name == "west"


def test_a_projects_scenarios_are_surveyed_beside_them(user):
    user.command("survey")
    dialog = user.dialog(SurveyDialog)
    user.click(dialog.buttons["This project's scenarios"])
    user.settle(dialog)
    user.click(dialog.create_button)
    user.wait()
    assert len(user.window.document.project.scenarios) == 4
    assert len(user.window.results.grid.roster.rows.names) == 3
    assert user.figure("selection")
