"""What a tutorial quotes is what its steps show."""

import re

from PySide6.QtCore import QUrl

from shepherd_gui.folders import shipped
from shepherd_gui.ui.app.help import HelpWindow
from shepherd_gui.ui.exchange.import_dialog import ImportDialog


def answers(user, *pages):
    for page in pages:
        user.turn_to(page)
        user.wait()
        yield user.answer


def unkept(name, seen):
    promised = re.findall(r"`([^`]+)`", (shipped("docs") / name).read_text("utf-8"))
    assert len(promised) >= 6
    return [text for text in promised if text.replace("_", "") not in " ".join(seen)]


def test_from_a_file_to_a_catch(user):
    user.command("tutorial")
    user.window.findChild(HelpWindow).text.anchorClicked.emit(QUrl("./simulated-stock.csv"))
    dialog = user.dialog(ImportDialog)
    user.retype(dialog.settings.inputs["fbar"], "2-4")
    user.settle(dialog)
    user.click(dialog.create_button)
    user.wait()
    seen = [user.answer, *answers(user, "Fit", "Change", "Advice")]
    user.type("basis.b_lim", "25000")
    user.type("advice.interim_catch", "35000")
    user.qtbot.waitUntil(lambda: not user.window.analysis.stale, timeout=60_000)
    seen += answers(user, "Advice", "Strategy")
    assert unkept("tutorial.md", seen) == []


def test_the_sardine(user):
    seen = [*answers(user, "Strategy", "Compete", "Sweep", "Strategy")]
    for index in (1, 2):
        user.select(index)
        seen.append(user.answer)
    assert unkept("sardine.md", seen) == []
