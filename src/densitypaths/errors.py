"""The errors and warnings that the package raises on purpose."""

import warnings


class DensityPathsError(Exception):
    """A failure whose message is meant for the user, and needs no traceback."""


class InputError(DensityPathsError, ValueError):
    """A file, argument or setting is wrong or ambiguous."""


class DensityPathsWarning(UserWarning):
    """The result stands, but something was adjusted or looks suspect."""


class DependenceWarning(DensityPathsWarning):
    """A correlation matrix was repaired, or part of it could not be estimated."""


def warn(message: str, category: type[Warning] = DensityPathsWarning) -> None:
    warnings.warn(message, category, stacklevel=3)
