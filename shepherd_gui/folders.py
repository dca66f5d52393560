"""Where Shepherd keeps its own files. SHEPHERD_HOME moves all of them under one folder."""

import os
from importlib import resources
from pathlib import Path

from platformdirs import PlatformDirs

_DIRS = PlatformDirs("Shepherd", appauthor=False)


def _folder(name: str, standard: Path) -> Path:
    home = os.environ.get("SHEPHERD_HOME")
    return Path(home) / name if home else standard


def cache_folder() -> Path:
    return _folder("cache", _DIRS.user_cache_path)


def config_folder() -> Path:
    return _folder("config", _DIRS.user_config_path)


def autosave_folder() -> Path:
    return _folder("autosave", _DIRS.user_data_path / "autosave")


def log_folder() -> Path:
    return _folder("logs", _DIRS.user_log_path)


def log_path() -> Path:
    return log_folder() / "shepherd.log"


def shipped(name: str) -> Path:
    """`resources` or `docs`: inside the package once installed, beside it in a checkout."""
    package = Path(str(resources.files("shepherd_gui")))
    return package / name if (package / name).is_dir() else package.parent / name
