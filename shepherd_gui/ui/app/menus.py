"""The window's commands, in their menus and with their keys."""

import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from shepherd_gui.ui.app.about import AboutDialog
from shepherd_gui.ui.app.theme import THEMES
from shepherd_gui.ui.frame.navigation import groups_of

if TYPE_CHECKING:
    from shepherd_gui.ui.app.window import MainWindow

Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self.commands: dict[str, QAction] = {}
        bar = window.menuBar()
        self._file(window, bar.addMenu("&File"))
        self._edit(window, bar.addMenu("&Edit"))
        self._scenario(window, bar.addMenu("&Scenario"))
        bar.addMenu(window.files.examples_menu)
        self._view(window, bar.addMenu("&View"))
        self._help(window, bar.addMenu("&Help"))

    def _add(
        self, menu: QMenu, name: str, text: str, slot: Callable[[], object], keys: Key | str = ""
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts(
            QKeySequence.keyBindings(keys) if isinstance(keys, Key) else [QKeySequence(keys)]
        )
        action.triggered.connect(lambda: slot())
        self.commands[name] = action
        return action

    def _file(self, window: "MainWindow", menu: QMenu) -> None:
        add, files, exchange = partial(self._add, menu), window.files, window.exchange
        add("new", "&New", files.new, Key.New)
        add("life_table", "New from a &life table", window.type_life_table)
        add("open", "&Open…", files.choose_and_open, Key.Open)
        menu.addMenu(files.recent_menu)
        add("save", "&Save", files.save, Key.Save)
        add("save_as", "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        add("import", "&Import data…", exchange.import_data, "Ctrl+I").setIconText("Import")
        add("survey", "Survey &many stocks…", exchange.survey)
        add("export", "&Export figure…", exchange.export_figure, "Ctrl+E").setIconText("Export")
        add("report", "Export re&port…", exchange.export_report, "Ctrl+P").setIconText("Report")
        menu.addSeparator()
        add("quit", "&Quit", window.close, "Ctrl+Q")

    def _edit(self, window: "MainWindow", menu: QMenu) -> None:
        undo, redo = window.document.undo_actions(window)
        self.commands |= {"undo": undo, "redo": redo}
        undo.setShortcuts(Key.Undo)
        redo.setShortcuts(Key.Redo)
        menu.addActions([undo, redo])
        menu.addSeparator()
        add = partial(self._add, menu)
        add("copy_answer", "Copy &answer", window.results.copy_answer, "Ctrl+Shift+C")
        add("paste_table", "&Paste table…", window.exchange.paste_table, Key.Paste)
        add("basis", "&Basis", window.edit_basis, "Ctrl+B")

    def _scenario(self, window: "MainWindow", menu: QMenu) -> None:
        add = partial(self._add, menu)
        window.scenarios.fill(menu)
        add("compare", "C&ompare…", window.exchange.compare)
        add("import_driver", "Import a dri&ver…", window.exchange.import_driver)
        add("stored_data", "Show &imported data…", window.exchange.show_stored_data)
        menu.addSeparator()
        add("run", "Ru&n", window.analysis.run, "F5").setIconText("▶ Run")
        add("cancel", "&Cancel", window.cancel, "Esc").setIconText("■ Cancel")

    def _view(self, window: "MainWindow", menu: QMenu) -> None:
        add, navigation = partial(self._add, menu), window.navigation
        for index, (page, *_) in enumerate(groups_of("evolution")):
            title, turn = page.group or page.title, partial(navigation.turn_in_group, index)
            add(f"go_{title.lower()}", title, turn, f"Ctrl+{index + 1}")
        # On a Mac, Qt's Ctrl is the Command key, with which Tab switches applications.
        control = "Meta" if sys.platform == "darwin" else "Ctrl"
        add("next_page", "&Next page", partial(navigation.turn, 1), f"{control}+Tab")
        add("previous_page", "&Previous page", partial(navigation.turn, -1), f"{control}+Shift+Tab")
        menu.addSeparator()
        add("details", "&Details", window.results.answer.details_button.toggle, "Ctrl+L")
        add("explain", "&Caption on the main plot", window.show_captions).setCheckable(True)
        themes, group = menu.addMenu("&Theme"), QActionGroup(window)
        for name, title in THEMES.items():
            action = self._add(themes, name, title, partial(window.choose_theme, name))
            group.addAction(action).setCheckable(True)

    def _help(self, window: "MainWindow", menu: QMenu) -> None:
        add = partial(self._add, menu)
        add("help", "&Guide", window.show_help, "F1")
        add("tutorial", "&Tutorial", partial(window.show_help, "tutorial.md"))
        add("welcome", "&Welcome", window.show_welcome)
        add("about", "&About Shepherd", lambda: AboutDialog(window).open())
