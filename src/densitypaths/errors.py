"""The errors and warnings that the package raises on purpose."""

import inspect
import warnings

# The standard library's decorators stand between our own frames.
_PASSED_THROUGH = ("densitypaths", "contextlib", "functools")


class DensityPathsError(Exception):
    """A failure whose message is meant for the user, and needs no traceback."""


class InputError(DensityPathsError, ValueError):
    """A file, argument or setting is wrong or ambiguous."""


class DensityPathsWarning(UserWarning):
    """The result stands, but something was adjusted or looks suspect."""


class DependenceWarning(DensityPathsWarning):
    """A correlation matrix was repaired, or part of it could not be estimated."""


def warn(message: str, category: type[Warning] = DensityPathsWarning) -> None:
    """Warn at the caller's line: the innermost one outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _PASSED_THROUGH:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
