import re

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QGuiApplication

from shepherd_gui.files.project import load_project
from shepherd_gui.folders import shipped
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.app.help import HelpWindow, guide_pages
from shepherd_gui.ui.exchange.export_dialog import ExportDialog
from shepherd_gui.ui.exchange.import_dialog import ImportDialog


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
    for line in re.findall(r"^\| (.*) \|$", tutorial, re.MULTILINE):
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
    seen = [dialog.account.toPlainText()]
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

    promised = [text for text in re.findall(r"`([^`]+)`", tutorial) if " " in text]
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
    assert "Shepherd fits the 20 pairs best" in user.answer
    assert "R = aS / (1 + (S/K)^c)" in user.answer
    user.click(user.window.results.action_buttons[0])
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
    assert model.y[int(observed.x[observed.y.argmax()]) - 1] > 0.85 * model.y.max()
    user.type("observed.shift", "3")
    user.type("observed.recruits.divisor", "1e7")
    user.wait()
    observed = user.figure("series").curves[1]
    assert (observed.x[0], observed.y[0]) == pytest.approx((4, 0.5874631))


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
    user.command("cancel")
    user.qtbot.waitUntil(lambda: runner.idle, timeout=60_000)
    assert path.read_text() == "old"
    user.command("new")
    user.window.document.apply(Edit({("sweep", "points"): 2, ("sweep", "high"): 0.05}, "Sweep"))
    user.command("report")
    user.qtbot.waitUntil(lambda: runner.idle, timeout=120_000)
    assert path.read_bytes().startswith(b"%PDF")


def test_help_shows_every_page_and_its_links_lead_somewhere(user):
    user.command("help")
    guide = user.window.findChild(HelpWindow)
    assert "Fitness landscape" in guide.text.toPlainText()
    guide.text.anchorClicked.emit(QUrl("glossary.md"))
    assert "Garden of Eden" in guide.text.toPlainText()
    pages = {path.name: path.read_text("utf-8") for path in shipped("docs").glob("*.md")}
    assert set(pages) == set(guide_pages())
    assert {
        name for text in pages.values() for name in re.findall(r"\]\(([^)]+\.md)\)", text)
    } <= set(pages)
