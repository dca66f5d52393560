import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.ui.exchange.import_dialog import ImportDialog
from tests.assessments import Assessment


def test_a_dropped_folder_becomes_reference_points(user, tmp_path):
    truth = Assessment(first_age=0, sigma=0.2)
    folder = truth.write(tmp_path / "whiting")
    (folder / "summary.csv").unlink()
    (folder / "natmor.txt").rename(folder / "x.txt")
    (folder / "x.txt").write_text(truth.lowestoft("mortality", "written by a program", 99))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(folder)])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *keys))
    dialog = user.dialog(ImportDialog)
    assert "No table gives natural mortality" in dialog.account.text.toPlainText()
    assert not dialog.create_button.isEnabled()
    chooser = dialog.roles.choosers["x.txt"]
    chooser.setCurrentIndex(chooser.findData("mortality"))
    chooser.activated.emit(0)
    user.retype(dialog.settings.inputs["fbar"], "1-3")
    user.settle(dialog)
    user.click(dialog.create_button)
    user.wait()
    assert (user.scenario.name, user.window.analysis.page.title) == ("whiting", "Overview")
    user.turn_to("Yield")
    user.wait()
    assert f"F now (mean of 2005–09) {truth.model()['fishing']['F']:.3g}" in user.answer
    assert user.figure("kobe").curves[-1].label == "2009"
    user.turn_to("Data")
    assert user.control("life_table").grid.verticalHeaderItem(0).text() == "0"
    user.command("stored_data")
    stored = user.dialog(ImportDialog)
    assert len(stored.roles.choosers) == 8
    stored.reject()


def test_new_ages_of_fbar_rename_f_and_leave_the_stock_alone(user):
    user.example("herring")
    before = Stock.of(user.scenario.model).table
    user.type("model.fishing.ages", "3-6")
    assert abs(user.scenario.model.fishing.F - 0.45) < 1e-3
    assert Stock.of(user.scenario.model).table == pytest.approx(before)
    user.type("model.fishing.ages", "3-9")
    assert "must be an age of the life table, 1 to 7" in user.window.document.drafts.problem


def test_spawning_time_and_units_are_editable(user):
    user.example("herring")
    user.turn_to("Data")
    user.type("model.spawning.natural_before", "0,5")
    user.type("model.units.biomass", "<b>kt")
    user.click(user.control("shares_by_age").button)
    user.control("life_table").grid.item(2, 9).setText("0.1")
    spawning = user.scenario.model.spawning
    assert (spawning.fishing_before[1:3], set(spawning.natural_before)) == ((0.67, 0.1), {0.5})
    user.turn_to("Yield")
    user.wait()
    assert user.figure("yield").y.label == "Catch per year (<b>kt)"


def importing(user, *paths):
    user.command("import")
    dialog = user.dialog(ImportDialog)
    user.files.append(paths)
    user.click(dialog.choose_button)
    user.settle(dialog)
    return dialog


def test_a_missing_m_is_typed_and_the_check_is_plotted(user, tmp_path):
    truth = Assessment()
    folder = truth.write(tmp_path / "whiting")
    (folder / "natmor.txt").unlink()
    dialog = importing(user, folder)
    assert not dialog.create_button.isEnabled() and not dialog.account.check.isVisible()
    typed = " ".join(f"{m:.2g}" for m in truth.recent("mortality"))
    user.retype(dialog.settings.inputs["natural_mortality"], typed)
    user.settle(dialog)
    assert dialog.create_button.isEnabled() and dialog.account.check.isVisible()
    ratios = {curve.label: curve.y for curve in dialog.account.check.figure.curves}
    assert ratios["Spawning stock"] == pytest.approx(1)
    assert ratios["Survival of cohorts"] == pytest.approx(1)
    dialog.reject()


def test_a_table_of_many_stocks_asks_which(user, tmp_path):
    rows = [
        f"{name},{1990 + i},{100 + 40 * i},{a * (100 + 40 * i) / (1 + (i / 10) ** 2):.1f}"
        for name, a in (("north", 2), ("south", 5))
        for i in range(20)
    ]
    (tmp_path / "stocks.csv").write_text("\n".join(["stock,year,ssb,recruits", *rows]))
    dialog = importing(user, tmp_path / "stocks.csv")
    assert "2 stocks" in dialog.account.text.toPlainText()
    assert not dialog.create_button.isEnabled()
    user.pick(dialog.settings.inputs["only"], "south")
    user.settle(dialog)
    assert dialog.imported.scenario.stock_recruit.recruits[0] > 400
    dialog.reject()
