"""The compiler settings that all kernels share."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from shepherd_gui.engine.compiler.cache import kernel_folder

Function = TypeVar("Function", bound=Callable[..., Any])

numba.config.CACHE_DIR = str(kernel_folder())

# Only `contract`: the other fast-math flags would undo the rounding tricks in `lanes`.
# Kernels are serial and release the GIL, as `parallel=True` aborts when two threads use it.
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}

_ARRAYS = {"vector": "f8[::1]", "matrix": "f8[:, ::1]", "block": "f8[:, :, ::1]"}


def kernel(signature: str) -> Callable[[Function], Function]:
    """Compile on import, for one signature, so that no run can start the compiler later."""
    for name, array_type in _ARRAYS.items():
        signature = signature.replace(name, array_type)
    return cast(Callable[[Function], Function], numba.njit(signature, cache=True, **OPTIONS))


def helper(function: Function) -> Function:
    """A function that only kernels call."""
    options = {**OPTIONS, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(forceinline=True, **options)(function))
