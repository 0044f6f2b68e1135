"""The one way to compile a hot loop, and to keep a table that is slow to compute.

Numba invalidates its cache by the kernel's own file only, so a kernel may call only kernels of that file.
"""

import hashlib
import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from filelock import FileLock

from densitypaths.arrays import Floats
from densitypaths.errors import warn

# Reordered sums let loops vectorise. The flags that assume no NaN or infinity stay off.
# Without inlining, the process that compiles calls another copy of a callee than the cache holds, and rounds otherwise.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"reassoc", "contract", "nsz"},
    "error_model": "numpy",
    "forceinline": True,
}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use and cache on disk. Of processes that start together, one compiles and the rest wait."""
    try:
        dispatcher: Any = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        _report_no_cache()
        return numba.njit(**_OPTIONS)(function)
    load_or_compile = dispatcher.compile

    def under_lock(signature: Any) -> Any:
        with _lock(dispatcher.stats.cache_path, function.__module__):
            return load_or_compile(signature)

    dispatcher.compile = under_lock
    return dispatcher


def stored_beside(kernel_used: Any) -> Callable[[Callable[[], Floats]], Callable[[], Floats]]:
    """Keep a function's table with this kernel's compiled code, until the file of either is edited."""

    def decorate(compute: Callable[[], Floats]) -> Callable[[], Floats]:
        @cache
        def load_or_compute() -> Floats:
            if (folder := kernel_used.stats.cache_path) is None:
                return compute()
            sources = (Path(inspect.getfile(function)) for function in (compute, kernel_used.py_func))
            version = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:16]
            path = Path(folder, f"{compute.__module__}.{compute.__name__}-{version}.npy")
            with _lock(folder, compute.__module__):
                with suppress(OSError, ValueError, EOFError):  # not there, or cut short by a full disk
                    return np.load(path)
                table = compute()
                with suppress(OSError):
                    np.save(path, table)
            return table

        return load_or_compute

    return decorate


@cache
def _lock(folder: str, module: str) -> FileLock:
    # One object a module, so that a kernel that compiles its callees re-enters the lock.
    return FileLock(Path(folder) / f"{module}.lock")


@cache
def _report_no_cache() -> None:
    warn(
        "No writable folder for compiled code, so it is compiled at each start. Set NUMBA_CACHE_DIR to keep it."
    )
