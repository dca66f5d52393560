"""Where each project file was left, for the user who browses it and does not save."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QSettings

from shepherd_gui.model.project import Place

_KEY, _MOST_KEPT = "places", 100


class Places:
    def __init__(self, settings: QSettings) -> None:
        self._settings = settings

    def _entries(self) -> list[str]:
        stored = self._settings.value(_KEY, [], list)
        return list(map(str, stored)) if isinstance(stored, list) else []

    def remember(self, path: Path, place: Place) -> None:
        with suppress(OSError):
            others = (e for e in self._entries() if not e.startswith(f"{path.resolve()}\n"))
            entries = [_stamp(path) + place.model_dump_json(), *others]
            self._settings.setValue(_KEY, entries[:_MOST_KEPT])

    def recall(self, path: Path) -> Place | None:
        """None if the file has been saved since, as it then knows better."""
        with suppress(OSError, ValueError):
            stamp = _stamp(path)
            for entry in self._entries():
                if entry.startswith(stamp):
                    return Place.model_validate_json(entry.removeprefix(stamp))
        return None


def _stamp(path: Path) -> str:
    return f"{path.resolve()}\n{path.stat().st_mtime_ns}\n"
