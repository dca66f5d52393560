"""`shepherd-gui --self-test`: the real window does a day's work, and checks it."""

import math
import pickle
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import QCoreApplication

from shepherd_gui.engine.compiler import warm_up
from shepherd_gui.engine.task import Task
from shepherd_gui.files.examples import EXAMPLES, load_example
from shepherd_gui.files.exports import export_report, export_rows, figure_rows
from shepherd_gui.files.project import load_project, save_project
from shepherd_gui.files.survey_out import write_survey
from shepherd_gui.folders import shipped
from shepherd_gui.importing.many.build import survey_of_scenarios
from shepherd_gui.importing.many.listing import Listing
from shepherd_gui.model.evidence.survey import SurveyScenario
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.model.project import Project
from shepherd_gui.studies.pages import main_page
from shepherd_gui.studies.sheet import Edit
from shepherd_gui.studies.survey.helpers import helpers
from shepherd_gui.ui.app import made_up_stock
from shepherd_gui.ui.app.crashes import log
from shepherd_gui.ui.app.help import HelpWindow
from shepherd_gui.ui.app.runtime import dispose
from shepherd_gui.ui.app.window import MainWindow
from shepherd_gui.ui.state.workers import Runner

_PATIENCE_SECONDS = 600
_SIGNATURES = {".pdf": b"%PDF", ".svg": b"<?xml", ".png": b"\x89PNG", ".xlsx": b"PK"}


def _require(condition: object, failure: str) -> None:
    if not condition:
        raise RuntimeError(failure)


def _near(what: str, value: float | None, expected: float, tolerance: float) -> None:
    right = math.isclose(value or 0, expected, rel_tol=tolerance)
    _require(right, f"{what} should be {expected}, not {value}")


def _require_file(path: Path) -> None:
    data, start = path.read_bytes(), {".gif": b"GIF", **_SIGNATURES}.get(path.suffix, b"PK")
    _require(data.startswith(start) and len(data) > 5000, f"{path.name} is malformed")


def _require_helper(survey: SurveyScenario) -> None:
    """A survey goes on without its helpers, so it would not show that they cannot start."""
    with helpers(2) as (process, _):
        assert process.stdin and process.stdout
        pickle.load(process.stdout)
        from shepherd_gui.studies.survey.stock import Job

        pickle.dump(Job(survey.stocks[0], 19, 0), process.stdin)
        process.stdin.flush()
        _require(pickle.load(process.stdout).get("step"), "a survey's helper gives no answer")


class _Checks:
    def __init__(self, window: MainWindow, folder: Path) -> None:
        self._window, self._folder = window, folder
        self.errors: list[BaseException] = []

    def _wait(self, runner: Runner) -> None:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not runner.idle:
            _require(time.monotonic() < deadline, "timed out")
            QCoreApplication.processEvents()
            time.sleep(0.005)
        if self.errors:
            raise self.errors[0]

    def _in_worker(self, work: Callable[[Task], object]) -> None:
        runner = Runner(self._window)
        runner.failed.connect(self.errors.append)
        runner.start(work)
        self._wait(runner)

    def _expect(self, w: float) -> None:
        analysis = self._window.analysis
        self._wait(analysis.runner)
        summary = analysis.sheet.summary if analysis.sheet else {}
        right = math.isclose(summary.get("strategy") or 0, w, abs_tol=2e-5)
        _require(right and summary["class"] == "ESNIS", f"expected an ESNIS at {w}, not {summary}")
        _require(not self._window.grab().isNull(), "the window does not draw")

    def run(self) -> Iterator[str]:
        window, document = self._window, self._window.document
        window.analysis.run()
        self._expect(7.795892)
        yield "solved the sardine"
        self._in_worker(lambda task: warm_up.wait_for(None))
        yield f"kernels compiled: {'yes' if warm_up.compiled_anything() else 'no'}"

        document.apply(Edit({("model", "fishing", "F"): 0.22}, "Fish"))
        saved, path = document.project, self._folder / "self-test.shepherd"
        save_project(saved, path)
        document.replace(load_project(path), path)
        _require(document.project == saved, "the reopened project differs")
        self._expect(9.464937)
        yield "saved and reopened it"

        self._import_workbook()
        self._expect(8.050538)
        yield "read an xlsx"

        yield from self._export()
        yield from self._assess()

        for name in EXAMPLES:
            window.analysis.turn_to(main_page(document.scenario.kind).key)
            document.replace(load_example(name), None)
            self._wait(window.analysis.runner)
            _require(
                window.analysis.sheet and window.analysis.sheet.figures, f"{name} has no figures"
            )
        window.show_help("tutorial.md")
        guide = window.findChild(HelpWindow)
        _require(guide and "Examples" in guide.text.toPlainText(), "the guide is missing")
        yield "opened every example and the guide"

    def _import(self, path: Path) -> None:
        dialog = self._window.exchange.import_data()
        dialog.load_files([path])
        self._wait(dialog.runner)
        _require(dialog.create_button.isEnabled(), dialog.account.text.toPlainText())
        dialog.create_button.click()

    def _page(self, key: str) -> Mapping[str, Any]:
        analysis = self._window.analysis
        analysis.turn_to(key)
        self._wait(analysis.runner)
        _require(analysis.sheet and analysis.sheet.figures, f"the {key} page has no figures")
        return analysis.sheet.json if analysis.sheet else {}

    def _assess(self) -> Iterator[str]:
        document, folder = self._window.document, self._folder / "assessment"
        made_up_stock.write_assessment(folder)
        self._import(folder)
        model = EvolutionScenario.parse(document.scenario.model_dump()).model
        _near("the fitted K", model.K, made_up_stock.CAPACITY, 0.01)
        _near("the fitted u", model.strategy, made_up_stock.ABRUPTNESS, 0.01)
        _near("M at age 1", -math.log(model.survival[0]), 0.6, 1e-6)
        yield "imported an assessment folder"
        self._import(shipped("resources") / "self-test" / "stock.rds")
        model = EvolutionScenario.parse(document.scenario.model_dump()).model
        _near("the FLStock's K", model.K, made_up_stock.CAPACITY, 0.01)
        _require(model.fishing.ages == (2, 4), "the FLStock's ages of F̄ are not read")
        yield "read R data"

        document.replace(load_example("herring"), None)
        equilibrium = self._page("reference")["equilibrium"]
        _near("the herring's equilibrium F_MSY", equilibrium["f_msy"], 0.154, 0.01)
        yield "found reference points"
        basis = {"curves": ["editor"], "b_lim": 60_000, "b_trigger": 0}
        document.apply(Edit({("basis",): basis}, "Set the basis"))
        _near("its F_p05", self._page("risk")["f_p05"], 0.227, 0.05)
        yield "ran the risk"
        _near("its F_MSY", self._page("advice")["f_msy"], 0.156, 0.1)
        yield "gave advice"
        _near("its u in 50 years", self._page("forecast")["strategy"]["p50"][-1], 1.115, 0.002)
        yield "ran a forecast"
        yield from self._over_time()
        self._window.analysis.turn_to("strategy")

    def _over_time(self) -> Iterator[str]:
        document, memo = self._window.document, self._window.analysis.memo
        document.replace(load_example("changed-stock"), None)
        step = self._page("change")["step"]
        _require((step["parameter"], step["year"]) == ("c", 1990), f"the step is {step}")
        yield "found a change"
        stocks = [document.scenario, *load_example("herring").scenarios]
        survey = survey_of_scenarios("Self-test", stocks, Listing())
        self._in_worker(lambda _: _require_helper(survey))
        document.replace(Project((survey,)), None)
        rows = self._page("survey")["stocks"]
        _require(len(rows) == 2 and rows[0]["step"]["p"] == step["p"], "the survey differs")
        sheet, path = self._window.analysis.sheet, self._folder / "survey.xlsx"
        self._in_worker(lambda task: sheet and write_survey(survey, sheet, path, task, memo))
        _require_file(path)
        yield "ran and exported a survey"
        document.replace(load_example("branching"), None)
        _near("the lower peak", self._page("compete")["peaks"][0], 6.727, 1e-3)
        brief, path = document.scenario.changed({("compete", "years"): 1}), path.with_suffix(".gif")
        self._in_worker(
            lambda task: export_rows(
                figure_rows([brief], "compete", None, task, memo), PageSetup(), path, task
            )
        )
        _require_file(path)
        yield "let strategies compete, and exported a film"

    def _import_workbook(self) -> None:
        import openpyxl

        book, path = openpyxl.Workbook(), self._folder / "life table.xlsx"
        for row in (
            ("age", "survival", "fecundity"),
            (0, 0.25, 0),
            (1, 0.6, 1.5),
            (2, 0.7, 2),
            (3, 0, 4),
        ):
            book.active.append(row)
        book.save(path)
        self._import(path)
        changes = {("model", "r"): 1.65, ("sweep", "high"): 0.1, ("sweep", "points"): 2}
        self._window.document.apply(Edit(changes, "Set r"))  # type: ignore[arg-type]

    def _export(self) -> Iterator[str]:
        scenarios, memo = [self._window.document.scenario], self._window.analysis.memo
        paths = [self._folder / f"figure{suffix}" for suffix in _SIGNATURES]
        reports = self._folder / "report.pdf", self._folder / "report.docx"

        def work(task: Task) -> None:
            for path in paths:
                export_rows(figure_rows(scenarios, None, None, task, memo), PageSetup(), path, task)
            for path in reports:
                export_report("Self-test", scenarios, path, task, memo)

        self._in_worker(work)
        for path in (*paths, *reports):
            _require_file(path)
            yield f"exported {path.name}"


def _say(text: str) -> None:
    log.info("Self-test: %s", text)
    print(text, flush=True)


def self_test() -> int:
    """Leaves the user's settings, recent files and autosaves alone."""
    with tempfile.TemporaryDirectory() as name:
        window = MainWindow(Path(name) / "settings.ini")
        checks = _Checks(window, Path(name))
        sys.excepthook = lambda kind, error, trace: checks.errors.append(error)
        window.show()
        try:
            for done in checks.run():
                _say(done)
        except Exception as error:
            checks.errors.append(error)
        window.document.history.setClean()
        window.close()
        dispose(window)
    sys.excepthook = sys.__excepthook__
    _say(
        "".join(["FAILED\n", *traceback.format_exception(checks.errors[0])])
        if checks.errors
        else "PASSED"
    )
    return int(bool(checks.errors))
