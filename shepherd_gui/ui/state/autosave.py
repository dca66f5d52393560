"""Unsaved work, copied to the user's data folder and offered again after a crash."""

import logging
import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from shepherd_gui.files.disk import replacing
from shepherd_gui.files.project import SUFFIXES, save_project
from shepherd_gui.folders import autosave_folder
from shepherd_gui.model.problems import InputError
from shepherd_gui.ui.state.document import Document

_DELAY_MS = 2000


class Slot:
    """One window's autosave: the project, where it came from, and a lock held while it lives."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._origin = path.with_suffix(".origin")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # stale only when its process is gone

    def claim(self) -> bool:
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # A power cut can leave a lock that names nobody. Qt does not remove one that is held.
        unreadable = not self._lock.getLockInfo()[0]
        return unreadable and self._lock.removeStaleLockFile() and self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    @property
    def origin(self) -> Path | None:
        with suppress(OSError, ValueError):
            path = Path(self._origin.read_text("utf-8", "surrogateescape"))
            # Save would write to a name that was cut short without asking.
            if path.is_absolute() and (path.is_file() or path.suffix.lower() in SUFFIXES):
                return None if "\0" in str(path) else path
        return None

    def write(self, document: Document) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        with replacing(self._origin) as origin:
            origin.write(str(document.path or "").encode("utf-8", "surrogateescape"))
            origin.flush()
            save_project(document.as_left, self.path)

    def set_aside(self) -> Path:
        """Keep a damaged autosave for whatever can be read from it, but offer it no more."""
        kept = self.path.with_suffix(".damaged")
        self.path.replace(kept)
        self.discard()
        return kept

    def discard(self) -> None:
        for path in (self.path, self._origin):
            with suppress(OSError):
                path.unlink()
        self.release()


def abandoned_slot() -> Slot | None:
    """The newest autosave whose window is no longer running, claimed for the caller."""
    with suppress(OSError):
        paths = sorted(autosave_folder().glob("*.json"), key=lambda path: -path.stat().st_mtime)
        return next((slot for slot in map(Slot, paths) if slot.claim()), None)
    return None


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.slot = Slot(autosave_folder() / f"{uuid.uuid4().hex}.json")
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> bool:
        """Whether everything unsaved is now on disk."""
        if not self._document.modified:
            self.discard()
            return True
        try:
            self.slot.write(self._document)
        except (OSError, InputError) as error:
            logging.getLogger(__name__).warning("Autosave failed: %s", error)
            self.failed.emit(f"Autosave failed: {error}")
            return False
        return True

    def discard(self) -> None:
        self._timer.stop()
        self.slot.discard()
