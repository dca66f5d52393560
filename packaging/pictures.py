"""Take the guide's pictures afresh. Needs a display. The argument is a project with a survey."""

import io
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QBuffer
from PySide6.QtWidgets import QWidget

from shepherd_gui.ui.app.application import Application
from shepherd_gui.ui.app.runtime import dispose
from shepherd_gui.ui.app.window import MainWindow
from shepherd_gui.ui.state.workers import Runner

DOCS = Path(__file__).resolve().parent.parent / "docs"
# Each picture's example and page.
PICTURES = {
    "window": ("sardine", "strategy"),
    "sweeps": ("sardine", "sweep"),
    "compete": ("branching", "compete"),
    "change": ("changed-stock", "change"),
    "fits": ("herring", "fit"),
    "harvest": ("harvest", "harvest"),
    "commons": ("commons", "commons"),
    **{p: ("herring", p) for p in ("overview", "data", "advice", "yield", "risk", "forecast")},
}


def save(name: str, widget: QWidget, runner: Runner) -> None:
    calm = time.monotonic()
    while time.monotonic() - calm < 0.6:
        Application.processEvents()
        time.sleep(0.01)
        calm = time.monotonic() if runner.busy else calm
    widget.grab().save(buffer := QBuffer(), "PNG")
    picture = Image.open(io.BytesIO(buffer.data().data())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(DOCS / f"{name}.png", optimize=True)


def main(folder: Path) -> None:
    window = MainWindow(folder / "settings.ini")
    window.choose_theme("light")
    window.welcome.set_wanted(False)
    window.resize(1366, 738)
    window.show()
    for name, (example, page) in PICTURES.items():
        window.files.open_example(example)
        window.open_page(page)
        window.analysis.run()
        save(name, window, window.analysis.runner)
    for project in sys.argv[1:]:
        window.files.open(Path(project))
        save("survey", window, window.analysis.runner)
    dialog = window.exchange.import_data()
    dialog.load_files([DOCS / "simulated-stock.csv"])
    save("importing", dialog, dialog.runner)
    dialog.reject()
    window.close()
    dispose(window)


if __name__ == "__main__":
    application = Application()
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
