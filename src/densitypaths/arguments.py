"""Name an argument in a message: as it is written in Python, or as a flag while the command is running."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

Spelling = Callable[[str, Any], str]  # from an argument's name and value to its text in a message


def _as_in_python(name: str, value: Any) -> str:
    text = name if value is None else f"{name}={value!r}".replace("Ellipsis", "...")
    # Advice on `by` reaches callers of read_history, which lacks this argument.
    if name == "by" and value is not None:
        text = f"read_histories(..., {text})"
    return f"`{text}`"


_SPELLING: ContextVar[Spelling] = ContextVar("spelling", default=_as_in_python)


def argument(name: str, value: Any = None) -> str:
    """Return the text that tells the user to set an argument of a public function, to `value` if one is given.

    `...` stands for a value that the user must choose. So `argument("select", {"location": ...})` gives
    `select={'location': ...}` in Python, and the corresponding flag on the command line.
    """
    return _SPELLING.get()(name, value)


@contextmanager
def spelled_by(spelling: Spelling) -> Iterator[None]:
    """Make `argument` use this spelling within the block."""
    token = _SPELLING.set(spelling)
    try:
        yield
    finally:
        _SPELLING.reset(token)


def spelling_in_force() -> Spelling:
    """Return the current spelling, so that a worker process can use it too."""
    return _SPELLING.get()
