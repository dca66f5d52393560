import pytest
from PySide6.QtGui import QGuiApplication

from shepherd_gui.ui.exchange.import_dialog import ImportDialog


def test_one_button_makes_the_recent_years_the_basis(user):
    user.example("changed-stock")
    assert "strategy c rose in about 1990" in user.answer
    user.turn_to("Advice")
    user.wait()
    assert "Recruitment changed in about 1990" in user.answer
    user.turn_to("Change")
    user.wait()
    recent = user.window.results.grid.worksheet.table.rows[1][1]
    user.press("Use the years from 1990")
    user.turn_to("Advice")
    user.wait()
    assert "Recruitment changed" not in user.answer
    assert dict(user.window.analysis.sheet.facts)["F_MSY"] == recent
    user.command("undo")
    assert user.scenario.basis.from_year is None


def test_a_click_on_the_driver_is_a_what_if(user):
    user.example("changed-stock")
    user.click_plot("driver", 12.8, 0)
    assert user.scenario.change.level == pytest.approx(12.8, abs=0.05)
    assert "This is a what-if" in user.answer
    user.choose("change.driver", "None")
    assert user.scenario.change.level is None


def test_a_driver_can_be_pasted(user):
    user.example("changed-stock")
    model = user.scenario.model
    rows = (f"{year}\t{year * 7 % 11}" for year in range(1970, 2015))
    QGuiApplication.clipboard().setText("\n".join(["Year\tRain", *rows]))
    user.press("Import or paste a driver…")
    dialog = user.dialog(ImportDialog)
    dialog.paste()
    user.settle(dialog)
    user.click(dialog.attach_button)
    user.wait()
    assert user.scenario.model == model
    assert user.figure("driver").x.label == "Rain"
    assert "covers 45 of the 60 years" in user.answer
