"""The main window: it lays out the parts, wires them together, and remembers how they stood."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import (
    QAbstractButton,
    QCheckBox,
    QHBoxLayout,
    QMainWindow,
    QToolBar,
    QVBoxLayout,
    QWidget,
)

from shepherd_gui.files.examples import FIRST_EXAMPLE, load_example
from shepherd_gui.files.project import SUFFIXES
from shepherd_gui.folders import config_folder
from shepherd_gui.studies.pages import page_named
from shepherd_gui.ui.app.help import HelpWindow
from shepherd_gui.ui.app.menus import Menus
from shepherd_gui.ui.app.theme import THEMES, apply_theme
from shepherd_gui.ui.editor.life_table import LifeTable
from shepherd_gui.ui.exchange.actions import Exchange
from shepherd_gui.ui.exchange.project_files import ProjectFiles
from shepherd_gui.ui.frame.navigation import Navigation
from shepherd_gui.ui.frame.scenarios import Scenarios
from shepherd_gui.ui.frame.side_panel import SidePanel
from shepherd_gui.ui.frame.status import Status
from shepherd_gui.ui.frame.welcome import Welcome
from shepherd_gui.ui.results.view import ResultsView
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.state.workers import Runner
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import configured, resize_within_screen


class MainWindow(QMainWindow):
    def __init__(self, settings_file: Path | None = None) -> None:
        super().__init__()
        settings_file = settings_file or config_folder() / "settings.ini"
        self.settings = QSettings(str(settings_file), QSettings.Format.IniFormat, self)
        self.document = document = Document(load_example(FIRST_EXAMPLE), self)
        self.analysis = analysis = Analysis(document, self)
        self.files = ProjectFiles(self, document, self.settings)
        self.exchange = Exchange(self, document, analysis, self.files, self.settings)
        self.scenarios = Scenarios(document, self.files)
        self.navigation = Navigation(document, analysis)
        self.results = ResultsView(document, analysis)
        self.side = SidePanel(document, analysis, self.results.offers, self.results.thumbnail)
        self.welcome = Welcome(document, analysis, self.settings)
        self.status = Status(analysis)
        self.live = configured(QCheckBox("Live"), toolTip="Recompute as you edit.")
        self.commands = Menus(self).commands
        self.setAcceptDrops(True)
        self._lay_out()
        self._connect()
        self._restore()

    def _lay_out(self) -> None:
        tools = configured(QToolBar(), objectName="bar")
        tools.addActions([self.commands[name] for name in ("import", "export", "report")])
        tools.addSeparator()
        tools.addActions([self.commands["run"], self.commands["cancel"]])
        tools.addWidget(self.live)
        self.scenarios.setMaximumWidth(self.side.width())
        top, body, right = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        top.setSpacing(0)
        top.addWidget(self.scenarios, 1000)
        top.addWidget(self.navigation)
        top.addStretch(1)
        top.addWidget(tools)
        right.addWidget(self.results, 1)
        right.addWidget(self.welcome)
        body.addWidget(self.side)
        body.addLayout(right, 1)
        self.setCentralWidget(QWidget())
        column = QVBoxLayout(self.centralWidget())
        column.setContentsMargins(0, 0, 6, 0)
        column.setSpacing(3)
        column.addLayout(top)
        column.addLayout(body, 1)
        self.setStatusBar(self.status)

    def _connect(self) -> None:
        results, exchange, status = self.results, self.exchange, self.status
        results.grid.help_wanted.connect(self._explain)
        results.grid.figure_wanted.connect(exchange.use_page_figure)
        results.table_wanted.connect(exchange.save_table)
        results.side_figure_wanted.connect(exchange.use_figure)
        results.command_wanted.connect(self.obey)
        self.welcome.command_wanted.connect(self.obey)
        self.live.toggled.connect(self.analysis.set_live)
        status.basis.clicked.connect(self.edit_basis)
        status.progress.watch(exchange.runner)
        for signal in (results.grid.hovered, exchange.said, self.files.autosave.failed):
            signal.connect(status.say)
        document = self.document
        for signal in (document.changed, document.saved, document.history.cleanChanged):
            signal.connect(self._show_title)
        for signal in (self.analysis.state_changed, exchange.runner.busy_changed):
            signal.connect(self._show_state)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._show_theme)

    def start(self) -> None:
        self.analysis.run()
        self.files.offer_recovery()

    def open_paths(self, paths: list[Path], page: str | None = None) -> None:
        if paths[0].suffix.lower() in SUFFIXES:
            self.files.open(paths[0], page)
            return
        dialog = self.exchange.import_data()
        dialog.load_files(paths)
        if page:
            dialog.accepted.connect(partial(self.open_page, page))

    def open_page(self, name: str) -> None:
        """Of this scenario, or else of the first that has such a page."""
        document = self.document
        for index in (document.index, *range(len(document.project.scenarios))):
            if page := page_named(document.project.scenarios[index].kind, name):
                document.select(index)
                self.analysis.turn_to(page.key)
                return
        self.status.say(f'No scenario of this project has the page "{name}".')

    def obey(self, command: str) -> None:
        name, _, example = command.partition(":")
        if example:
            page = self.analysis.page.key
            self.files.open_example(example)
            self.analysis.turn_to(page)
        else:
            self.commands[name].trigger()

    def show_help(self, page: str | None = None, words: str = "") -> None:
        if (guide := self.findChild(HelpWindow)) is None:
            guide = HelpWindow(self)
            guide.sample_wanted.connect(self.open_paths)
        guide.show_page(page or self.analysis.page.guide, words)

    def _explain(self, title: str) -> None:
        self.show_help(words=title)

    def show_welcome(self) -> None:
        self.welcome.set_wanted(True)
        if self.welcome.isHidden():
            self.files.open_example(FIRST_EXAMPLE)
            self.open_page("strategy")

    def type_life_table(self) -> None:
        before = self.document.project
        self.files.new()
        if self.document.project is not before:
            self.analysis.turn_to("data")
            if table := self.results.findChild(LifeTable):
                table.grid.setCurrentCell(0, 0)
                table.grid.setFocus()

    def edit_basis(self) -> None:
        if self.document.scenario.kind == "evolution":
            self.side.go_to("basis.b_lim")

    def show_captions(self) -> None:
        self.results.grid.explain(self.commands["explain"].isChecked())

    def cancel(self) -> None:
        self.analysis.cancel()
        self.exchange.runner.cancel()
        self.status.say("Cancelled: the panes show only what was finished.")

    def _show_state(self) -> None:
        self.commands["cancel"].setEnabled(self.analysis.runner.busy or self.exchange.runner.busy)
        if self.analysis.runner.busy and self.status.readout.text().startswith("Cancelled"):
            self.status.say("")

    def _show_title(self) -> None:
        name = self.document.path.name if self.document.path else "Untitled"
        self.setWindowTitle(f"{name}[*] – Shepherd")
        self.setWindowModified(self.document.modified)

    def choose_theme(self, name: str) -> None:
        self.settings.setValue("theme", name)
        self._show_theme()

    def _show_theme(self) -> None:
        name = str(self.settings.value("theme", "system"))
        name = name if name in THEMES else "system"
        self.commands[name].setChecked(True)
        self.results.set_colours(apply_theme(name, self))

    def _switches(self) -> dict[str, tuple[QAbstractButton | QAction, bool]]:
        """Those that are remembered, each with how it starts."""
        return {
            "live": (self.live, True),
            "explain": (self.commands["explain"], True),
            "details": (self.results.answer.details_button, False),
        }

    def _restore(self) -> None:
        resize_within_screen(self, 1366, 800)
        if isinstance(state := self.settings.value("layout/geometry"), QByteArray):
            self.restoreGeometry(state)
        for name, (switch, usual) in self._switches().items():
            switch.setChecked(bool(self.settings.value(name, usual, bool)))
        self.analysis.live = self.live.isChecked()
        self.show_captions()
        self._show_theme()
        self._show_title()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        for name, (switch, _) in self._switches().items():
            self.settings.setValue(name, switch.isChecked())
        self.settings.setValue("layout/geometry", self.saveGeometry())
        self.settings.sync()
        self.files.autosave.discard()
        self.document.history.blockSignals(True)  # it signals while it is being destroyed
        self.analysis.cancel()
        for runner in self.findChildren(Runner):
            runner.shut_down()
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dialogs.dropped_paths(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = dialogs.dropped_paths(event)
        # Later, so that a dialog does not hold up the program that the files came from.
        QTimer.singleShot(0, self, partial(self.open_paths, paths))
