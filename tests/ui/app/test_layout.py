"""The plots own the page, and the navigation holds still."""

import pytest
from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QDialog, QWidget

from shepherd_gui.figures.labels import key_entries
from shepherd_gui.studies.pages import PAGES
from shepherd_gui.studies.sheet import Edit

LAPTOP, DESKTOP = QSize(1366, 768), QSize(1920, 1080)
QUICK = {("sweep", "points"): 5, ("map",): {"points": 3}, ("risk", "runs"): 64}


def every_page(user, example):
    user.example(example)
    if user.scenario.kind == "evolution":
        user.window.document.apply(Edit(QUICK))
    for page in PAGES[user.scenario.kind]:
        user.turn_to(page.title)
        user.wait()
        yield page


def resized(user, size):
    user.window.resize(size)
    user.qtbot.wait(20)
    assert user.window.size() == size


def plots(user):
    return [pane for pane in user.window.results.grid.used if pane.plot.isVisible()]


def share(user):
    window = user.window
    return (
        sum(p.view.width() * p.view.height() for p in plots(user))
        / window.width()
        / window.height()
    )


def places(user):
    buttons = user.window.navigation.buttons.values()
    return [b.mapTo(user.window, QPoint()) for b in buttons if b.isVisible()]


def check_plots(user, page):
    main, *others = plots(user)
    for pane in (main, *others):
        width, height = pane.view.width(), pane.view.height()
        assert width >= 0.8 * height, (page.key, pane.figure.key)
        assert not pane.figure.square or width == pytest.approx(height, abs=3)
        assert width * height <= main.view.width() * main.view.height()
        named = {line.label for line, _ in pane.drawing.labels()}
        keyed = {entry.label for entry in key_entries(pane.figure)}
        drawn = [c.label for c in pane.figure.curves if c.label and c.in_legend and c.x.size > 1]
        assert set(drawn) <= named | keyed, page.key


def check_nothing_is_cut(user, page):
    window = user.window
    for area in window.findChildren(QAbstractScrollArea):
        assert not area.horizontalScrollBar().isVisible(), (page.key, area)
    panel = window.side.viewport()
    for widget in window.side.widget().findChildren(QWidget):
        if widget.isVisible():
            assert widget.mapTo(panel, widget.rect().topRight()).x() <= panel.width(), widget


@pytest.mark.parametrize("example", ["sardine", "herring", "commons", "harvest"])
def test_the_plots_own_every_page_and_the_navigation_never_moves(user, example):
    seen = []
    for page in every_page(user, example):
        resized(user, LAPTOP)
        seen.append(places(user))
        assert len(user.window.results.answer.text.toPlainText().split()) <= 70, page.key
        if not plots(user):
            assert any(
                b.isVisible() and b.isEnabled() for b in user.window.results.supplies.buttons
            )
            continue
        small = share(user)
        assert small >= 0.3, page.key
        check_plots(user, page)
        resized(user, DESKTOP)
        assert share(user) > small, page.key
        check_plots(user, page)
        resized(user, QSize(1280, 700))
        check_nothing_is_cut(user, page)
    assert len(seen[0]) == len(seen)
    assert all(each == seen[0] for each in seen)


@pytest.mark.parametrize("scale", [1.25, 1.5])
def test_every_page_and_dialog_fits_a_small_laptop(user, scale):
    # Scaling leaves this many of Qt's pixels, less a task bar and a title bar.
    room, window = LAPTOP / scale - QSize(0, 72), user.window
    for page in every_page(user, "herring"):
        resized(user, room)
        for pane in plots(user):
            for side, axis in (("left", pane.figure.y), ("bottom", pane.figure.x)):
                assert " ".join(pane.plot.getAxis(side).lines) == axis.label, page.key
        for button in window.navigation.buttons.values():
            assert not button.isVisible() or button.width() >= button.sizeHint().width()
    for command in ("import", "export", "report", "compare", "help"):
        user.command(command)
        dialog = next(d for d in window.findChildren(QDialog) if d.isVisible())
        assert window.screen().availableSize().width() >= dialog.width()
        dialog.resize(room)
        user.qtbot.wait(10)
        assert dialog.size() == room, dialog
        dialog.reject()


def test_keys_turn_the_pages(user):
    def after(key):
        user.qtbot.keyClick(user.window, key, Qt.KeyboardModifier.ControlModifier)
        return user.window.analysis.page.title

    keys = Qt.Key.Key_3, Qt.Key.Key_3, Qt.Key.Key_Tab, Qt.Key.Key_1, Qt.Key.Key_5, Qt.Key.Key_2
    assert list(map(after, keys)) == ["Yield", "Risk", "Advice", "Overview", "Data", "Strategy"]
    user.command("previous_page")
    assert user.window.analysis.page.title == "Overview"


def test_a_page_can_be_named_at_the_start(user):
    user.window.open_page("Yield")
    assert user.window.analysis.page.key == "reference"
    user.window.open_page("commons")
    assert 'has the page "commons"' in user.window.status.readout.text()


def test_b_lim_is_near_at_hand(user):
    user.example("herring")
    user.turn_to("Yield")
    user.wait()
    user.control("model.r").setFocus()
    presses = 0
    while not user.control("basis.b_lim").field.hasFocus():
        user.qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        presses += 1
        assert presses < 10
    user.turn_to("Strategy")
    user.qtbot.keyClick(user.window, Qt.Key.Key_B, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.focusWidget() is user.control("basis.b_lim").field


def test_details_hold_the_rest_and_stay_open(user):
    results, sheet = user.window.results, user.window.analysis.sheet
    assert not results.details.isVisible()
    user.click(results.answer.details_button)
    text = results.details.toPlainText()
    assert all(value in text for _, value in sheet.facts)
    assert all(figure.caption in text for figure in sheet.figures)
    user.quit()
    user.launch()
    assert user.window.results.details.isVisible()


def test_each_part_of_the_overview_leads_to_its_page(user):
    user.example("herring")
    user.turn_to("Overview")
    user.wait()
    sheet, text = user.window.analysis.sheet, user.window.results.answer.text
    assert all(f'href="page:{sheet.links[name]}"' in text.toHtml() for name, _ in sheet.key_facts)
    figure = sheet.figures[0]
    user.click_plot(figure.key, *(sum(ends) / 2 for ends in figure.ranges()))
    assert user.window.analysis.page.key == sheet.links[figure.key]


def test_an_empty_page_supplies_what_it_needs(user):
    user.turn_to("Risk")
    user.wait()
    assert not plots(user)
    user.press("Switch on good and bad years")
    assert plots(user)
    user.command("undo")
    user.turn_to("Fit")
    user.wait()
    user.press("Open the herring example")
    assert (user.window.analysis.page.title, bool(plots(user))) == ("Fit", True)
