"""Recent results by their inputs, so that a change of view recomputes only what it must."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

import numpy as np

Result = TypeVar("Result")

_MOST_ENTRIES = 128
_MOST_BYTES = 100_000_000


class Store(Protocol):
    """Somewhere that outlives the process."""

    def load(self, key: Hashable) -> Any: ...
    def save(self, key: Hashable, result: object) -> None: ...


class Memo:
    def __init__(self, store: Store | None = None) -> None:
        self._store = store
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._entries

    def get(self, key: Hashable, compute: Callable[[], Result], keep: bool = False) -> Result:
        """With `keep`, the result is slow enough to be worth having tomorrow."""
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key][0]  # type: ignore[no-any-return]
        store = self._store if keep else None
        result: Result | None = store.load(key) if store else None
        if result is None:
            result = compute()
            if store:
                store.save(key, result)
        self._remember(key, result)
        return result

    @contextmanager
    def unfinished(self, key: Hashable) -> Iterator[dict[Hashable, Any]]:
        """A place for the pieces of long work. They outlive a cancellation, but not the end."""
        pieces: dict[Hashable, Any] = self.get(("unfinished", key), dict)
        yield pieces
        pieces.clear()

    def _remember(self, key: Hashable, result: object) -> None:
        fields = getattr(result, "__dict__", {}).values()
        size = sum(value.nbytes for value in fields if isinstance(value, np.ndarray))
        with self._lock:
            self._entries[key] = result, size
            while len(self._entries) > 1 and (
                len(self._entries) > _MOST_ENTRIES
                or sum(size for _, size in self._entries.values()) > _MOST_BYTES
            ):
                self._entries.popitem(last=False)
