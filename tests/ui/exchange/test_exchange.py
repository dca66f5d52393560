import re

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QContextMenuEvent, QGuiApplication
from PySide6.QtWidgets import QApplication

from shepherd_gui.files.project import load_project
from shepherd_gui.folders import shipped
from shepherd_gui.studies.meanings import CAUTION_NAMES
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.app.help import HelpWindow, guide_pages
from shepherd_gui.ui.exchange.compare_dialog import CompareDialog
from shepherd_gui.ui.exchange.export_dialog import ExportDialog
from shepherd_gui.ui.exchange.import_dialog import ImportDialog
from shepherd_gui.ui.exchange.report_dialog import ReportDialog


def opened(user, command, kind):
    user.command(command)
    dialog = next(each for each in user.window.findChildren(kind) if each.isVisible())
    settle(user, dialog)
    return dialog


def settle(user, dialog):
    user.qtbot.waitUntil(lambda: not getattr(dialog, "busy", dialog.runner.busy), timeout=120_000)


def pasted(user, text):
    QGuiApplication.clipboard().setText(text)
    return opened(user, "paste_table", ImportDialog)


def test_the_tutorial_works_click_by_click(user, tmp_path):
    tutorial = (shipped("docs") / "life-table.md").read_text("utf-8")
    book = openpyxl.Workbook()
    for line in re.findall(r"^\| (.*) \|$", tutorial.partition("## 2.")[0], re.MULTILINE):
        book.active.append([float(c) if c[0].isdigit() else c for c in line.split(" | ")])
    book.save(tmp_path / "stock.xlsx")

    dialog = opened(user, "import", ImportDialog)
    user.files.append([tmp_path / "stock.xlsx"])
    user.click(dialog.choose_button)
    settle(user, dialog)
    assert [chooser.currentData() for chooser in dialog.preview.choosers] == [
        "age",
        "survival",
        "fecundity",
    ]
    seen = [dialog.account.text.toPlainText()]
    user.click(dialog.create_button)

    user.type("model.r", "1.65")
    user.wait()
    user.click_plot("pip", 8.5, 8.05)
    seen += [user.answer, user.figure("series").title]
    user.click(user.control("recentre").button)

    user.turn_to("Sweep")
    user.wait()
    seen.append(user.answer)

    user.turn_to("Strategy")
    user.wait()
    dialog = opened(user, "export", ExportDialog)
    assert dialog.preset.currentText() == "Two columns"
    user.click(dialog.greyscale)
    settle(user, dialog)
    assert dialog.preview.pixmap().toImage().allGray()
    user.files += [tmp_path / "figure.pdf", tmp_path / "stock.shepherd"]
    user.click(dialog.buttons["Save figure…"])
    settle(user, dialog)
    dialog.reject()
    user.command("save")

    steps = tutorial.partition("## Typing and pasting")[0]
    promised = [text for text in re.findall(r"`([^`]+)`", steps) if " " in text]
    assert len(promised) == 6
    assert [text for text in promised if text not in " ".join(seen)] == []
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")
    assert "fecundity" in load_project(tmp_path / "stock.shepherd").named("stock").imports[0].text


def test_correcting_the_guessed_columns(user):
    dialog = pasted(user, "Alter\tÜberleben\tEier\n1\t0,5\t1\n2\t0\t4\n")
    assert not dialog.create_button.isEnabled()
    for column, role in ((1, "survival"), (2, "fecundity")):
        dialog.preview.choosers[column].setCurrentIndex(
            dialog.preview.choosers[column].findData(role)
        )
        dialog.preview.choosers[column].activated.emit(0)
        settle(user, dialog)
    user.retype(dialog.settings.inputs["past_fishing"], "0,2")
    settle(user, dialog)
    user.click(dialog.create_button)
    assert (user.scenario.model.fecundity, user.scenario.model.fishing.F) == ((1, 4), 0.2)
    stored = opened(user, "stored_data", ImportDialog)
    assert stored.preview.item(1, 1).text() == "Überleben"
    stored.reject()


def test_one_click_carries_a_fit_and_sets_it_beside_the_evolved_strategy(user):
    noise = np.random.default_rng(0).lognormal(0, 0.02, 20)
    rows = (
        f"{s}\t{0.45 * s / (1 + (s / 100) ** 4) * e}"
        for s, e in zip(range(10, 210, 10), noise, strict=True)
    )
    user.click(pasted(user, "ssb\trecruits\n" + "\n".join(rows)).attach_button)
    user.wait()
    assert "The Shepherd curve describes these 20 years of recruitment best" in user.answer
    assert "R = aS / (1 + (S/K)^c)" in user.answer
    user.click(user.window.results.offers.buttons[0])
    user.turn_to("Strategy")
    user.wait()
    assert (user.scenario.model.r, user.scenario.model.K) == pytest.approx((1.8, 100), rel=0.03)
    assert re.search(
        r"fitted abruptness is c = (3\.9|4).*evolved w = 8\.\d+ is higher", user.answer
    )


def test_observations_are_scaled_and_shifted(user):
    user.example("forced-sardine")
    model, observed = user.figure("series").curves
    assert observed.y.max() == pytest.approx(28_562_340 / 25e6)
    assert model.y[int(observed.x[observed.y.argmax()] - model.x[0])] > 0.85 * model.y.max()
    user.type("observed.shift", "3")
    user.type("observed.recruits.divisor", "1e7")
    user.wait()
    (model, observed), first = user.figure("series").curves, user.scenario.observed.years[0]
    assert (model.x[3], observed.x[0], observed.y[0]) == pytest.approx((first, first, 0.5874631))


def test_observations_keep_their_years_and_units_unless_asked(user):
    observed = {"years": [1990, 1991, 1993], "newborns": {"values": [300, 500, 400]}}
    user.window.document.apply(Edit({("observed",): observed}, "Observe"))
    user.wait()
    drawn = user.figure("series").curves[1]
    assert (drawn.x.tolist(), drawn.y.tolist()) == ([1990, 1991, 1993], [300, 500, 400])
    user.click(user.control("observed.match_means").box)
    user.wait()
    model, drawn = user.figure("series").curves
    assert drawn.y.mean() == pytest.approx(model.y.mean())


def test_export_stacks_scenarios_copies_and_explains_bad_sizes(user):
    dialog = opened(user, "export", ExportDialog)
    user.retype(dialog.fields["dpi"], "100")
    heights = []
    for row in (0, 1):
        dialog.scenarios.item(row).setCheckState(Qt.CheckState.Checked)
        user.click(dialog.buttons["Copy picture"])
        settle(user, dialog)
        heights.append(QGuiApplication.clipboard().image().height())
    assert QGuiApplication.clipboard().image().width() == int(175 / 25.4 * 100)
    assert heights[1] > 1.9 * heights[0]
    user.retype(dialog.fields["width_mm"], "3")
    settle(user, dialog)
    assert dialog.status.text() == "Width (mm): must be at least 40, not 3.0"
    dialog.reject()
    QGuiApplication.clipboard().clear()


def test_report_runs_in_the_background_and_cancelling_keeps_the_old_file(user, tmp_path):
    path, runner = tmp_path / "report.pdf", user.window.exchange.runner
    path.write_text("old")
    user.files += [path, path]
    user.command("report")
    user.click(user.window.findChild(ReportDialog).save_button)
    user.command("cancel")
    user.qtbot.waitUntil(lambda: runner.idle, timeout=60_000)
    assert path.read_text() == "old"
    user.command("new")
    user.window.document.apply(Edit({("sweep", "points"): 2, ("sweep", "high"): 0.05}, "Sweep"))
    user.command("report")
    user.click(user.window.findChildren(ReportDialog)[-1].save_button)
    user.qtbot.waitUntil(lambda: runner.idle, timeout=120_000)
    assert path.read_bytes().startswith(b"%PDF")


def test_a_report_of_chosen_pages_is_copied_with_its_tables_and_names_as_text(user):
    user.command("new")
    user.window.document.apply(Edit({("name",): "<b>cod_2</b>"}, "Rename"))
    user.command("report")
    dialog = user.window.findChild(ReportDialog)
    for row in range(dialog.pages.count()):
        item = dialog.pages.item(row)
        item.setCheckState(Qt.CheckState(2 * (item.text() == "Yield")))
    user.click(dialog.copy_button)
    user.qtbot.waitUntil(lambda: user.window.exchange.runner.idle, timeout=120_000)
    html = QGuiApplication.clipboard().mimeData().html()
    for wanted in ("&lt;b&gt;cod_2", "Table 1. Reference points", "F<sub>MSY</sub>", "Figure 1."):
        assert wanted in html
    assert "Fitness landscape" not in html
    assert user.window.settings.value("report_pages") == "Yield"
    QGuiApplication.clipboard().clear()


def test_compared_scenarios_share_plots_and_a_table_and_export_together(user):
    user.command("new")
    user.window.scenarios.duplicate.trigger()
    user.type("model.r", "1.6")
    user.command("compare")
    dialog, names = user.dialog(CompareDialog), ["New stock", user.scenario.name]
    sheet = dialog.results.sheet
    assert [curve.label for curve in sheet.figure("landscape").curves] == names
    assert sheet.tables[0].rows == (("Growth rate r", "1.65", "1.6"),)
    strategies = next(row for row in sheet.tables[1].rows if row[0] == "Strategy w in full")
    assert strategies[1].startswith("8.0505") and strategies[2] != strategies[1]
    user.click(dialog.export_button)
    export = user.dialog(ExportDialog)
    assert (export.scenarios.ticked, export.status.text()[:5]) == (names, "175 ×")


def test_a_panes_menu_copies_saves_and_resets(user, tmp_path):
    pane, runner = user.window.results.grid.pane("series"), user.window.exchange.runner
    spot = pane.plot.rect().center()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, pane.mapToGlobal(spot))
    QApplication.sendEvent(pane.plot.viewport(), event)
    assert pane.menu.isVisible()
    pane.menu.hide()
    copy, export, data, reset = pane.menu.actions()
    user.files.append(tmp_path / "data.csv")
    for action in (copy, data):
        action.trigger()
        user.qtbot.waitUntil(lambda: runner.idle, timeout=60_000)
    assert QGuiApplication.clipboard().image().width() == pytest.approx(85 / 25.4 * 300, abs=1)
    assert "Equilibrium series" in (tmp_path / "data.csv").read_text("utf-8")
    whole = pane.view.viewRange()
    user.qtbot.keyClick(pane, Qt.Key.Key_Plus)
    assert pane.view.viewRange() != whole
    reset.trigger()
    assert pane.view.viewRange() == whole
    export.trigger()
    assert user.dialog(ExportDialog).plots.currentData() == "series"


def test_the_guide_is_searched_whole(user):
    user.command("help")
    guide = user.window.findChild(HelpWindow)
    user.retype(guide.find_field, "budworm")
    listed = [
        guide.contents.item(row).text()
        for row in range(guide.contents.count())
        if not guide.contents.isRowHidden(row)
    ]
    assert guide.contents.currentItem().text().startswith("Harvesting policy (")
    assert not any(text.startswith("Forecast") for text in listed)
    assert guide.text.textCursor().selectedText() == "budworm"


def test_help_shows_every_page_and_its_links_lead_somewhere(user):
    user.command("help")
    guide = user.window.findChild(HelpWindow)
    assert "Fitness landscape" in guide.text.toPlainText()
    guide.text.anchorClicked.emit(QUrl("glossary.md"))
    assert "Garden of Eden" in guide.text.toPlainText()
    pages = {path.name: path.read_text("utf-8") for path in shipped("docs").glob("*.md")}
    assert set(pages) == set(guide_pages())
    pictures = {name for text in pages.values() for name in re.findall(r"\((\w+\.png)\)", text)}
    assert pictures == {path.name for path in shipped("docs").glob("*.png")}
    assert [code for code in CAUTION_NAMES if f"`{code}`" not in pages["cautions.md"]] == []
    assert {
        name for text in pages.values() for name in re.findall(r"\]\(([^)]+\.md)\)", text)
    } <= set(pages)
