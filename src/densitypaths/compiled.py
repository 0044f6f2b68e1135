"""The one way to compile a hot loop, and to keep a table that is slow to compute.

Compiled code is renewed when its own file changes, so a kernel may use only the kernels and constants of that file.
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
    """Compile on first use, and keep the compiled code on disk."""
    return _compiled(function, _OPTIONS)


def strict_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A `kernel` whose arithmetic is done just as it is written, so that every processor gives the same bits."""
    return _compiled(function, _OPTIONS | {"fastmath": False})


def _compiled(function: Callable[..., Any], options: dict[str, Any]) -> Callable[..., Any]:
    # Numba names its cache after the function. Left alone, it overlooks a change of _OPTIONS, and its older
    # versions overlook an edit that keeps the file's date and size.
    function.__qualname__ += f"_{_fingerprint(function, kernel)}"
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:
        _report_no_cache()
        return numba.njit(**options)(function)


def stored_beside(kernel_used: Any) -> Callable[[Callable[[], Floats]], Callable[[], Floats]]:
    """Keep a function's table with this kernel's compiled code, until the file of either is edited."""

    def decorate(compute: Callable[[], Floats]) -> Callable[[], Floats]:
        @cache
        def load_or_compute() -> Floats:
            if (folder := kernel_used.stats.cache_path) is None:
                return compute()
            version = _fingerprint(compute, kernel_used.py_func, kernel)
            path = Path(folder, f"{compute.__module__}.{compute.__name__}-{version}.npy")
            with FileLock(path.with_suffix(".lock")):  # so that no process reads half a table
                with suppress(OSError, ValueError, EOFError):  # not there, or cut short by a full disk
                    return np.load(path)
                table = compute()
                with suppress(OSError):
                    np.save(path, table)
            return table

        return load_or_compute

    return decorate


def _fingerprint(*functions: Callable[..., Any]) -> str:
    """Of the content of the files that define these functions."""
    sources = (Path(inspect.getfile(function)).read_bytes() for function in functions)
    return hashlib.sha256(b"".join(sources)).hexdigest()[:12]


@cache
def _report_no_cache() -> None:
    warn(
        "No writable folder for compiled code, so it is compiled at each start. Set NUMBA_CACHE_DIR to keep it."
    )
