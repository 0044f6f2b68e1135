"""The errors and warnings that the package raises on purpose, and a helper that lists items in their messages."""

import inspect
import warnings
from collections.abc import Iterable

# A warning points at the first frame outside these modules. The last two hold decorators that wrap our functions.
_INTERNAL_MODULES = ("densitypaths", "contextlib", "functools")
_LONGEST_ITEM = 150  # characters, since a cell of a user's file may hold a whole page


class DensityPathsError(Exception):
    """A failure whose message is meant for the user, and needs no traceback.

    Examples
    --------
    >>> import densitypaths as dp
    >>> try:
    ...     dp.read_history("missing.csv")
    ... except dp.DensityPathsError as error:
    ...     print(error)
    missing.csv: cannot be read (No such file or directory).
    """


class InputError(DensityPathsError, ValueError):
    """A file, argument or setting is wrong or ambiguous. It is also a `ValueError`.

    Examples
    --------
    >>> import densitypaths as dp
    >>> dp.Draws([1.0])
    Traceback (most recent call last):
    densitypaths.errors.InputError: A sample needs two or more draws...
    """


class DensityPathsWarning(UserWarning):
    """The result stands, but something was adjusted or looks suspect.

    Attributes
    ----------
    code : str or None
        A short name for the cause, such as "missing-actuals". Warnings of many series or origins that share a code
        are merged into one.

    Examples
    --------
    To stop at any such warning, turn it into an error:

    >>> import warnings, pandas as pd, densitypaths as dp
    >>> forecasts = pd.DataFrame({"area": ["a", "b"], "origin": ["2024Q3", "2024Q4"], "horizon": 1, "mean": 0, "sd": 1})
    >>> with warnings.catch_warnings(action="error", category=dp.DensityPathsWarning):
    ...     dp.read_histories(forecasts, by="area")
    Traceback (most recent call last):
    densitypaths.errors.DensityPathsWarning: The latest origin is 2024Q4, but some series stop earlier...
    """

    code: str | None = None


class DependenceWarning(DensityPathsWarning):
    """A correlation matrix was repaired, part of it could not be estimated, or it gives an interval the wrong coverage.

    Examples
    --------
    Here the second horizon's PITs never vary:

    >>> import warnings, densitypaths as dp
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     matrix = dp.spearman([[0.1, 0.5], [0.7, 0.5], [0.4, 0.5], [0.9, 0.5]])
    >>> caught[0].category.__name__
    'DependenceWarning'
    """


def warn(message: str, category: type[Warning] = DensityPathsWarning, *, code: str | None = None) -> None:
    """Issue a warning that points at the user's line of code, which is the innermost one outside this package.

    `code` names the cause in a few hyphenated words. Give one whenever the text can vary between series or origins,
    since a warning without a code is merged only with those of identical text.
    """
    warning = category(message)
    if isinstance(warning, DensityPathsWarning):
        warning.code = code
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _INTERNAL_MODULES:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def listed(items: Iterable[object], most: int = 6, *, quoted: bool = False, separator: str = ", ") -> str:
    """Return the first `most` items and a count of the rest, as in "a, b, c and 4 more".

    A single further item is shown, since it takes no more room than "and 1 more". Use `quoted` for a user's text.
    """
    texts = [str(item) for item in items]
    shown = texts if len(texts) <= most + 1 else texts[:most]
    half = _LONGEST_ITEM // 2  # long names often differ only at their ends
    shortened = [f"{text[:half]}...{text[-half:]}" if len(text) > _LONGEST_ITEM else text for text in shown]
    if len(set(shortened)) == len(set(shown)):  # the items can still be told apart
        shown = shortened
    rest = f" and {len(texts) - len(shown)} more" if len(shown) < len(texts) else ""
    return separator.join(map(repr, shown) if quoted else shown) + rest
