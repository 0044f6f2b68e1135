"""Decorators that compile a hot loop with numba, and that cache a slowly computed table on disk.

A compiled function is called a kernel. It is recompiled only when its own file or this one changes, so it may use
only the kernels and constants of its own file.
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

# Allowing sums to be reordered lets loops vectorise. The flags that assume no NaN or infinity stay off.
# Inlining is forced because the process that compiles a kernel would otherwise call a different copy of its callees
# than a process that loads it from the cache, and the two would round differently.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"reassoc", "contract", "nsz"},
    "error_model": "numpy",
    "forceinline": True,
}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function on first use, and keep the compiled code on disk."""
    return _compiled(function, _OPTIONS)


def strict_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function without reordering its arithmetic, so that every processor gives the same bits."""
    return _compiled(function, _OPTIONS | {"fastmath": False})


def _compiled(function: Callable[..., Any], options: dict[str, Any]) -> Callable[..., Any]:
    # Numba names its cache after the function. Left alone, it overlooks a change of _OPTIONS, and its older
    # versions overlook an edit that keeps the file's date and size.
    function.__qualname__ += f"_{_fingerprint(function, kernel)}"
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:
        _warn_of_missing_cache()
        return numba.njit(**options)(function)


def stored_beside(kernel_used: Any) -> Callable[[Callable[[], Floats]], Callable[[], Floats]]:
    """Cache a function's table beside a kernel's compiled code, until the file of either is edited."""

    def decorate(compute: Callable[[], Floats]) -> Callable[[], Floats]:
        @cache
        def load_or_compute() -> Floats:
            if (folder := kernel_used.stats.cache_path) is None:
                return compute()
            version = _fingerprint(compute, kernel_used.py_func, kernel)
            path = Path(folder, f"{compute.__module__}.{compute.__name__}-{version}.npy")
            with FileLock(path.with_suffix(".lock")):  # so that no process reads half a table
                with suppress(OSError, ValueError, EOFError):  # missing, or truncated by a full disk
                    return np.load(path)
                table = compute()
                with suppress(OSError):
                    np.save(path, table)
            return table

        return load_or_compute

    return decorate


def _fingerprint(*functions: Callable[..., Any]) -> str:
    """Return a hash of the files that define these functions."""
    sources = (Path(inspect.getfile(function)).read_bytes() for function in functions)
    return hashlib.sha256(b"".join(sources)).hexdigest()[:12]


@cache
def _warn_of_missing_cache() -> None:
    warn(
        "No writable folder for compiled code, so it is compiled at each start. Set NUMBA_CACHE_DIR to keep it."
    )
