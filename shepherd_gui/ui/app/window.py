"""The main window: it wires the parts together, and owns the menus."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QTimer
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeySequence,
)
from PySide6.QtWidgets import (
    QCheckBox,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from shepherd_gui.files.examples import FIRST_EXAMPLE, load_example
from shepherd_gui.files.project import SUFFIXES
from shepherd_gui.folders import config_folder
from shepherd_gui.ui.app.about import AboutDialog
from shepherd_gui.ui.app.help import HelpWindow
from shepherd_gui.ui.app.sidebar import Sidebar
from shepherd_gui.ui.app.theme import THEMES, apply_theme
from shepherd_gui.ui.app.welcome import Welcome
from shepherd_gui.ui.editor.life_table import LifeTable
from shepherd_gui.ui.exchange.actions import Exchange
from shepherd_gui.ui.exchange.project_files import ProjectFiles
from shepherd_gui.ui.results.view import ResultsView
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.state.workers import Runner
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import configured, plain_label, resize_within_screen
from shepherd_gui.ui.widgets.progress import Progress

Key = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    def __init__(self, settings_file: Path | None = None) -> None:
        super().__init__()
        settings_file = settings_file or config_folder() / "settings.ini"
        self.settings = QSettings(str(settings_file), QSettings.Format.IniFormat, self)
        self.document = Document(load_example(FIRST_EXAMPLE), self)
        self.analysis = Analysis(self.document, self)
        self.files = ProjectFiles(self, self.document, self.settings)
        self.exchange = Exchange(self, self.document, self.analysis, self.files, self.settings)
        self.sidebar = Sidebar(self.document)
        self.results = ResultsView(self.document, self.analysis)
        self.commands: dict[str, QAction] = {}
        self._split = QSplitter(childrenCollapsible=False)
        self._split.addWidget(self.sidebar)
        self._split.addWidget(self.results)
        self._split.setStretchFactor(1, 1)
        self._split.setSizes([350, 1000])
        self._split.setContentsMargins(0, 2, 6, 0)
        self._build_centre()
        self.setAcceptDrops(True)
        self._build_menus()
        self._build_bars()
        self.results.grid.help_wanted.connect(self._explain)
        self.results.answer.help_wanted.connect(self._explain_term)
        self.results.grid.figure_wanted.connect(self.exchange.use_page_figure)
        self.results.grid.worksheet.save_wanted.connect(self.exchange.save_table)
        self.results.side_figure_wanted.connect(self.exchange.use_figure)
        self.sidebar.problem_changed.connect(self.results.set_input_problem)
        for signal in (
            self.document.changed,
            self.document.saved,
            self.document.history.cleanChanged,
        ):
            signal.connect(self._show_title)
        self.analysis.state_changed.connect(self._show_state)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._show_theme)
        self._restore_layout()
        self._show_theme()
        self._show_title()

    def start(self) -> None:
        self.analysis.run()
        self.files.offer_recovery()

    def open_paths(self, paths: list[Path]) -> None:
        if paths[0].suffix.lower() in SUFFIXES:
            self.files.open(paths[0])
        else:
            self.exchange.import_data().load_files(paths)

    def show_help(self, page: str | None = None, words: str = "") -> None:
        guide = self.findChild(HelpWindow) or HelpWindow(self)
        guide.show_page(page or self.analysis.page.guide, words)

    def _explain(self, title: str) -> None:
        self.show_help(words=title)

    def _explain_term(self, term: str) -> None:
        self.show_help("glossary.md" if self.analysis.page.key == "strategy" else None, term)

    def _build_centre(self) -> None:
        self.welcome = Welcome(
            self.files.examples_menu,
            {
                "Import an assessment…": self._import,
                "Type a life table": self._type_life_table,
                "Dismiss": self._dismiss_welcome,
            },
        )
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.welcome)
        column.addWidget(self._split, 1)
        self.welcome.setVisible(self.settings.value("welcomed") is None)
        self.setCentralWidget(centre)

    def _import(self) -> None:
        self.exchange.import_data()

    def _type_life_table(self) -> None:
        self.files.new()
        if table := self.sidebar.findChild(LifeTable):
            table.grid.setCurrentCell(0, 0)
            table.grid.setFocus()

    def _dismiss_welcome(self) -> None:
        self.settings.setValue("welcomed", True)
        self.welcome.hide()

    def _toggle_explanations(self) -> None:
        on = self.commands["explain"].isChecked()
        self.settings.setValue("explain", on)
        self.results.explain(on)

    def _command(
        self, menu: QMenu, name: str, text: str, slot: Callable[[], object], keys: Key | str = ""
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts(
            QKeySequence.keyBindings(keys) if isinstance(keys, Key) else [QKeySequence(keys)]
        )
        action.triggered.connect(lambda: slot())
        self.commands[name] = action
        return action

    def _build_menus(self) -> None:
        bar, files, add = self.menuBar(), self.files, self._command
        menu = bar.addMenu("&File")
        add(menu, "new", "&New", files.new, Key.New)
        add(menu, "open", "&Open…", files.choose_and_open, Key.Open)
        menu.addMenu(files.recent_menu)
        add(menu, "save", "&Save", self._save, Key.Save)
        add(menu, "save_as", "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        exchange = self.exchange
        add(menu, "import", "&Import data…", exchange.import_data, "Ctrl+I")
        add(menu, "export", "&Export figure…", exchange.export_figure, "Ctrl+E")
        add(menu, "report", "Export re&port…", exchange.export_report)
        menu.addSeparator()
        add(menu, "quit", "&Quit", self.close, "Ctrl+Q")

        menu = bar.addMenu("&Edit")
        history = self.document.history
        self.commands["undo"] = undo = history.createUndoAction(self, "&Undo")
        self.commands["redo"] = redo = history.createRedoAction(self, "&Redo")
        undo.setShortcuts(Key.Undo)
        redo.setShortcuts(Key.Redo)
        menu.addActions([undo, redo])
        menu.addSeparator()
        add(menu, "copy_answer", "Copy &answer", self.results.answer.copy, "Ctrl+Shift+C")
        add(menu, "paste_table", "&Paste table…", exchange.paste_table, Key.Paste)

        menu, scenarios = bar.addMenu("&Scenario"), self.sidebar.scenarios
        menu.addMenu(scenarios.add_menu)
        menu.addActions(
            [scenarios.duplicate, scenarios.rename, scenarios.describe, scenarios.delete]
        )
        add(menu, "compare", "C&ompare…", exchange.compare)
        add(menu, "stored_data", "Show &imported data…", exchange.show_stored_data)
        menu.addSeparator()
        add(menu, "run", "Ru&n", self.analysis.run, "F5").setIconText("▶ Run")
        add(menu, "cancel", "&Cancel", self._cancel, "Esc").setIconText("■ Cancel")
        bar.addMenu(files.examples_menu)

        menu = bar.addMenu("&View")
        # On a Mac, Qt's Ctrl is the Command key, with which Tab switches applications.
        control = "Meta" if sys.platform == "darwin" else "Ctrl"
        add(menu, "next_page", "&Next page", partial(self.results.turn_page, 1), f"{control}+Tab")
        back = partial(self.results.turn_page, -1)
        add(menu, "previous_page", "&Previous page", back, f"{control}+Shift+Tab")
        explain = add(menu, "explain", "&Explanations", self._toggle_explanations)
        explain.setCheckable(True)
        explain.setChecked(bool(self.settings.value("explain", True, bool)))
        self.results.explain(explain.isChecked())
        menu = menu.addMenu("&Theme")
        group = QActionGroup(self)
        for name, title in THEMES.items():
            action = group.addAction(add(menu, name, title, partial(self._choose_theme, name)))
            action.setCheckable(True)

        menu = bar.addMenu("&Help")
        add(menu, "help", "&Guide", self.show_help, "F1")
        add(menu, "tutorial", "&Tutorial", lambda: self.show_help("tutorial.md"))
        add(menu, "welcome", "&Welcome card", self.welcome.show)
        add(menu, "about", "&About Shepherd", lambda: AboutDialog(self).open())

    def _build_bars(self) -> None:
        tools = self.addToolBar("Run")
        tools.setMovable(False)
        tools.toggleViewAction().setVisible(False)
        tools.addActions([self.commands["run"], self.commands["cancel"]])
        self.live = configured(QCheckBox("Live update"), toolTip="Recompute as you edit.")
        self.live.setChecked(bool(self.settings.value("live", True, bool)))
        self.live.toggled.connect(self.analysis.set_live)
        self.analysis.live = self.live.isChecked()
        tools.addSeparator()
        tools.addWidget(self.live)
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        tools.addWidget(spacer)
        self._choices = tools.addWidget(self.results.answer.choices)
        tools.addActions([self.commands[name] for name in ("import", "export", "copy_answer")])

        self.readout = plain_label()
        self.readout.setWordWrap(False)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.progress = Progress()
        for runner in (self.analysis.runner, self.exchange.runner):
            self.progress.watch(runner)
        self.exchange.runner.busy_changed.connect(self._show_state)
        self.exchange.said.connect(self.readout.setText)
        self.statusBar().addWidget(self.readout, 1)
        self.statusBar().addPermanentWidget(self.progress)
        self.results.grid.hovered.connect(self.readout.setText)
        self.files.autosave.failed.connect(self.readout.setText)

    def _save(self) -> None:
        if problem := self.sidebar.editor.problem:
            text = f"The marked value cannot be saved. Save with its last valid value?\n\n{problem}"
            if (
                dialogs.ask(self, text, dialogs.Button.Save | dialogs.Button.Cancel)
                != dialogs.Button.Save
            ):
                return
        self.files.save()

    def _cancel(self) -> None:
        self.analysis.cancel()
        self.exchange.runner.cancel()
        self.readout.setText("Cancelled: the panes show only what was finished.")

    def _show_state(self) -> None:
        sheet = self.analysis.sheet
        self.commands["cancel"].setEnabled(self.analysis.runner.busy or self.exchange.runner.busy)
        self._choices.setVisible(bool(sheet and sheet.choices))
        if self.analysis.runner.busy and self.readout.text().startswith("Cancelled"):
            self.readout.clear()

    def _show_title(self) -> None:
        name = self.document.path.name if self.document.path else "Untitled"
        self.setWindowTitle(f"{name}[*] – Shepherd")
        self.setWindowModified(self.document.modified)

    def _choose_theme(self, name: str) -> None:
        self.settings.setValue("theme", name)
        self._show_theme()

    def _show_theme(self) -> None:
        name = str(self.settings.value("theme", "system"))
        name = name if name in THEMES else "system"
        self.commands[name].setChecked(True)
        self.results.set_colours(apply_theme(name, self))

    def _splitters(self) -> dict[str, QSplitter]:
        return {"columns": self._split, "sidebar": self.sidebar, "results": self.results}

    def _restore_layout(self) -> None:
        resize_within_screen(self, 1366, 800)
        restorers = {name: splitter.restoreState for name, splitter in self._splitters().items()}
        for name, restore in {"geometry": self.restoreGeometry, **restorers}.items():
            if isinstance(state := self.settings.value(f"layout/{name}"), QByteArray):
                restore(state)

    def closeEvent(self, event: QCloseEvent) -> None:
        if typing_in := self.focusWidget():
            typing_in.clearFocus()  # commits a half-typed cell while it can still be saved
        if not self.files.may_discard():
            event.ignore()
            return
        self.settings.setValue("live", self.live.isChecked())
        self.settings.setValue("layout/geometry", self.saveGeometry())
        for name, splitter in self._splitters().items():
            self.settings.setValue(f"layout/{name}", splitter.saveState())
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
