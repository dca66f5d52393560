"""Questions and messages. Their text is never taken for markup."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from shepherd_gui.model.problems import InputError

Button = QMessageBox.StandardButton


def ask(
    parent: QWidget | None, text: str, buttons: Button = Button.Ok, details: str = ""
) -> Button:
    """Closing the box counts as Cancel, if there is one."""
    icon = QMessageBox.Icon.Warning if buttons == Button.Ok else QMessageBox.Icon.Question
    box = QMessageBox(icon, "Shepherd", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


@contextmanager
def reporting(parent: QWidget) -> Iterator[None]:
    """Show an InputError to the user, and carry on after the block."""
    try:
        yield
    except InputError as error:
        ask(parent, error.in_words)


def dropped_paths(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def files_to_open(
    parent: QWidget, title: str, folder: str, filters: str, many: bool = False
) -> list[Path]:
    if many:
        return [
            Path(name) for name in QFileDialog.getOpenFileNames(parent, title, folder, filters)[0]
        ]
    name = QFileDialog.getOpenFileName(parent, title, folder, filters)[0]
    return [Path(name)] if name else []


def folder_to_open(parent: QWidget, title: str, folder: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, folder)
    return Path(name) if name else None


def file_to_save(
    parent: QWidget, title: str, suggestion: Path, types: dict[str, str]
) -> Path | None:
    """`types` maps suffixes to names. A name typed without one of them gets the chosen type's."""
    filters = {f"{name} (*{suffix})": suffix for suffix, name in types.items()}
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), ";;".join(filters))
    if not name:
        return None
    if Path(name).suffix.lower() in types:
        return Path(name)
    path = Path(name + filters.get(chosen, next(iter(types))))
    question = f"{path.name} already exists. Replace it?"
    if path.exists() and ask(parent, question, Button.Yes | Button.Cancel) != Button.Yes:
        return None
    return path
