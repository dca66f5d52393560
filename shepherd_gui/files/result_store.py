"""Slow results kept in the cache folder, so that a reopened project shows them at once."""

import functools
import hashlib
import pickle
from collections.abc import Hashable
from contextlib import suppress
from pathlib import Path
from typing import Any

from shepherd_gui import __version__, engine
from shepherd_gui.engine.compiler.cache import source_digest
from shepherd_gui.files.disk import replacing
from shepherd_gui.folders import cache_folder
from shepherd_gui.model.problems import InputError

_MOST_BYTES = 300_000_000
_DIGEST_BYTES = 32


@functools.cache
def _engine_digest() -> str:
    return __version__ + source_digest(Path(engine.__file__).parent.rglob("*.py"))


class ResultStore:
    """Only ever reads what it wrote itself: project files hold inputs, never pickles."""

    def __init__(self) -> None:
        self._folder = cache_folder() / "results"

    def _path(self, key: Hashable) -> Path:
        return self._folder / hashlib.sha256(repr((_engine_digest(), key)).encode()).hexdigest()

    def load(self, key: Hashable) -> Any:
        try:
            data = self._path(key).read_bytes()
            # Damage inside an array would unpickle, as wrong numbers.
            if hashlib.sha256(data[_DIGEST_BYTES:]).digest() != data[:_DIGEST_BYTES]:
                return None
            result = pickle.loads(data[_DIGEST_BYTES:])
            self._path(key).touch()
        except Exception:  # missing or damaged in any way: it is only a cache
            return None
        return result

    def save(self, key: Hashable, result: object) -> None:
        with suppress(OSError, InputError):
            self._folder.mkdir(parents=True, exist_ok=True)
            with replacing(self._path(key)) as file:
                data = pickle.dumps(result)
                file.write(hashlib.sha256(data).digest() + data)
            total = 0
            for path in sorted(self._folder.iterdir(), key=lambda path: -path.stat().st_mtime):
                total += path.stat().st_size
                if total > _MOST_BYTES:
                    path.unlink()
