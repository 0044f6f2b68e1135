"""How a message names an argument: as in Python, unless the command has put its own spelling in force."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

Spelling = Callable[[str, Any], str]


def _as_in_python(name: str, value: Any) -> str:
    return f"`{name}`" if value is None else f"`{name}={value!r}`".replace("Ellipsis", "...")


_SPELLING: ContextVar[Spelling] = ContextVar("spelling", default=_as_in_python)


def argument(name: str, value: Any = None) -> str:
    """The argument of a public function, with the Python value to give it, if any. `...` stands for the user's own.

    So argument("select", {"location": ...}) reads `select={'location': ...}` in Python, and the command has a flag.
    """
    return _SPELLING.get()(name, value)


@contextmanager
def spelled_by(spelling: Spelling) -> Iterator[None]:
    token = _SPELLING.set(spelling)
    try:
        yield
    finally:
        _SPELLING.reset(token)


def spelling_in_force() -> Spelling:
    """To hand to another process."""
    return _SPELLING.get()
