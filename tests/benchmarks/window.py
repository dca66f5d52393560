"""The real window, each time in a process of its own. Needs a display, or QT_QPA_PLATFORM."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def _child(script, home=None):
    home = home or os.environ["SHEPHERD_HOME"]
    environment = {**os.environ, "LAUNCHED": repr(time.time()), "SHEPHERD_HOME": home}
    command = [sys.executable, "-m", "tests.benchmarks.window", script]
    return subprocess.run(
        command, env=environment, check=True, stdout=subprocess.PIPE, text=True
    ).stdout.splitlines()


def launch():
    from shepherd_gui.engine.compiler import cache, warm_up

    with tempfile.TemporaryDirectory() as empty:
        yield f"first ever: {_child('launch', empty if cache.present() else None)[0]}"
    warm_up.wait_for(None)
    yield f"later: {_child('launch')[0]}"


def interaction():
    yield from _child("interaction")


def memory():
    yield from _child("memory")


def sliders():
    yield from _child("sliders")


ALL = [launch, interaction, sliders, memory]


def _resident_megabytes():
    """Linux only."""
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return round(pages * os.sysconf("SC_PAGE_SIZE") / 1e6)


class Driver:
    def __init__(self):
        from shepherd_gui.engine.compiler import warm_up

        warm_up.request()  # as the launcher does
        from PySide6.QtCore import QEventLoop, Qt, QTimer

        from shepherd_gui.ui.app.application import Application
        from shepherd_gui.ui.app.window import MainWindow

        self.application = Application()
        self.window = MainWindow()
        self.window.show()
        self.application.processEvents()
        self.shown = time.time()
        self.loop, self.done, self.stall, self.beat = QEventLoop(), None, 0.0, time.perf_counter()
        self.timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer, timeout=self._tick)
        self.timer.start()
        self.window.start()

    def _tick(self):
        now = time.perf_counter()
        self.stall, self.beat = max(self.stall, now - self.beat), now
        if self.done and self.done():
            self.loop.quit()

    def until(self, condition):
        """Milliseconds until the condition holds and the window is painted."""
        start = self.beat = time.perf_counter()
        self.done = condition
        self.loop.exec()
        self.application.processEvents()
        return 1e3 * (time.perf_counter() - start)

    def finish(self):
        return self.until(lambda: not self.window.analysis.runner.busy)

    def edit(self, path, value):
        from shepherd_gui.studies.sheet import Edit

        start = time.perf_counter()
        self.window.document.apply(Edit({tuple(path.split(".")): value}, path, merges=True))
        return 1e3 * (time.perf_counter() - start)

    def has_picture(self):
        analysis = self.window.analysis
        image = not analysis.stale and analysis.sheet.figure("pip").image
        return bool(image) and (image.values >= 0).mean() > 0.9

    def launch(self):
        self.finish()
        launched = float(os.environ["LAUNCHED"])
        print(
            f"window after {self.shown - launched:.2f} s, answer after "
            f"{time.time() - launched:.2f} s, "
            f"longest stall {self.stall * 1e3:.0f} ms"
        )

    def interaction(self):
        self.finish()
        cases = (
            ("cycle", 0.1, "invasion"),
            ("cycle", 0.1, "competition"),
            ("chaos", 0.42, "invasion"),
            ("chaos", 0.42, "competition"),
            ("noise", 0.22, "invasion"),
        )
        for name, fishing, view in cases:
            self.edit("model.noise", {"sigma": 0.3} if name == "noise" else None)
            self.edit("view.pip", view)
            self.finish()
            self.stall, first, whole = 0.0, [], []
            for step in range(1, 4):
                first.append(
                    self.edit("model.fishing.F", fishing + 0.001 * step + 1e-5 * len(view))
                    + self.until(self.has_picture)
                )
                whole.append(first[-1] + self.finish())
            print(
                f"{name}, {view}: picture after {statistics.median(first):.0f} ms, complete after "
                f"{statistics.median(whole):.0f} ms, longest stall {self.stall * 1e3:.0f} ms"
            )
        self.edit("view.points", 801)
        end = time.time() + 1
        self.until(lambda: time.time() > end)
        self.window.analysis.cancel()
        print(
            f"cancel to idle workers: {self.until(lambda: self.window.analysis.runner.idle):.0f} ms"
        )

    def sliders(self):
        """The herring, with r moving: nothing of the last answer can be reused."""
        analysis = self.window.analysis
        self.window.files.open_example("herring")
        for page in ("reference", "risk", "forecast"):
            if page == "forecast":
                self.edit("model.noise", {"sigma": 0.5})
                self.edit("forecast.years", 100)
            analysis.turn_to(page)
            self.finish()
            self.stall = 0.0
            times = [
                self.edit("model.r", 14 + step / 20) + self.until(lambda: not analysis.stale)
                for step in range(1, 16)
            ]
            redrawn = f"{analysis.page.title}: redrawn after {statistics.median(times):.0f} ms"
            print(f"{redrawn}, longest stall {self.stall * 1e3:.0f} ms, {_resident_megabytes()} MB")

    def memory(self):
        """Linux only."""

        self.finish()
        sizes = []
        for step in range(1, 1001):
            self.edit("model.fishing.F", step / 5000)
            self.finish()
            if step in (100, 250, 500, 1000):
                sizes.append(f"{_resident_megabytes()} MB after {step}")
        print("resident memory: " + ", ".join(sizes) + " edits")


if __name__ == "__main__":
    from shepherd_gui.ui.app.runtime import dispose

    driver = Driver()
    getattr(driver, sys.argv[1])()
    driver.window.document.history.setClean()
    driver.window.close()
    dispose(driver.window)
