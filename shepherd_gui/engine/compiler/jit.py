"""Kernels: functions that are compiled for one signature, and loaded when first called."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import register_jitable, typeof_impl

from shepherd_gui.engine.compiler import cache, warm_up

Function = TypeVar("Function", bound=Callable[..., Any])

# Only `contract`: the other fast-math flags would undo the rounding tricks in `lanes`.
# Kernels are serial and release the GIL, as `parallel=True` aborts when two threads use it.
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
# A driver must round as the interpreter does.
_PLAIN = {**OPTIONS, "fastmath": False}
_UNWRAPPED = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_ARRAYS = {"vector": "f8[::1]", "matrix": "f8[:, ::1]", "block": "f8[:, :, ::1]"}
_SECONDS_BEFORE_COMPILING = 0.3  # that a driver is interpreted for


class Kernel:
    def __init__(self, function: Callable[..., Any], signature: str, options: dict[str, Any]):
        for word, array_type in _ARRAYS.items():
            signature = signature.replace(word, array_type)
        self.function, self.signature = function, signature
        self.name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
        self._options = {**options, "no_cfunc_wrapper": True}
        self._compiled: Any = None

    def __call__(self, *arguments: Any) -> Any:
        if self._compiled is None:
            return self._before_loading(arguments)
        return self._compiled(*arguments)

    def _before_loading(self, arguments: tuple[Any, ...]) -> Any:
        if not cache.stored(self.name):
            warm_up.wait_for(self.name)
        return self.compiled()(*arguments)

    def compiled(self) -> Any:
        """From the cache, or else compiled in this process and stored if there is room."""
        with global_compiler_lock:
            if self._compiled is None:
                self._compiled = self._loaded() or self._built()
        return self._compiled

    def _loaded(self) -> Any:
        if folder := cache.stored(self.name):
            try:
                return self._dispatcher(folder)
            except Exception:  # unpickling can raise anything
                cache.discard(folder)
        return None

    def _built(self) -> Any:
        warm_up.note_compiling()
        with suppress(OSError):
            bench = cache.workbench()
            try:
                dispatcher = self._dispatcher(bench)
                cache.store(self.name, bench)
                return dispatcher
            finally:
                cache.discard(bench)
        return self._dispatcher(None)

    def _dispatcher(self, folder: Path | None) -> Any:
        dispatcher = numba.njit(**self._options)(self.function)
        if folder:
            usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
            try:
                dispatcher.enable_caching()
            finally:
                numba.config.CACHE_DIR = usual
        dispatcher.compile(self.signature)
        dispatcher.disable_compile()
        return dispatcher


class Driver(Kernel):
    """A kernel whose heavy work is in other kernels, so it can be interpreted for a while."""

    _interpreted_seconds = 0.0
    _looked = False

    def _before_loading(self, arguments: tuple[Any, ...]) -> Any:
        first, self._looked = not self._looked, True
        if (first and cache.stored(self.name)) or warm_up.has_finished(self.name):
            return self.compiled()(*arguments)
        started = time.thread_time()
        with np.errstate(all="ignore"):
            result = self.function(*arguments)
        self._interpreted_seconds += time.thread_time() - started
        if self._interpreted_seconds > _SECONDS_BEFORE_COMPILING:
            warm_up.request(self.name)
        return result


@typeof_impl.register(Kernel)
def _as_callee(value: Kernel, context: Any) -> Any:
    return numba.typeof(value.compiled())


def kernel(signature: str, allocates: bool = True) -> Callable[[Function], Function]:
    """One that makes no array needs no reference counts, so it compiles and starts sooner."""
    options = {**OPTIONS, "_nrt": allocates}
    return cast(
        Callable[[Function], Function], partial(Kernel, signature=signature, options=options)
    )


def driver(signature: str) -> Callable[[Function], Function]:
    return cast(
        Callable[[Function], Function], partial(Driver, signature=signature, options=_PLAIN)
    )


def helper(function: Function) -> Function:
    """A function that only kernels call."""
    return cast(Function, numba.njit(forceinline=True, **OPTIONS, **_UNWRAPPED)(function))


def portable(function: Function) -> Function:
    """A function for both kernels and Python, and so for drivers."""
    return cast(Function, register_jitable(forceinline=True, **_PLAIN)(function))
