"""How the command's messages name an argument: as the flag to type."""

import shlex
from collections.abc import Mapping
from typing import Any

# Python's `name=False`, where the command has a flag for it.
_OPPOSITES = {"log": "--simple", "exact": "--linear", "plots": "--no-plots"}
_RANGES = ("horizons",)
_REPEATED = ("by", "below", "above")


def as_flag(name: str, value: Any) -> str:
    """So `select={"location": ...}` reads `--select location=...`, and `horizons=(1, 4)` reads `--horizons 1:4`."""
    flag = "--" + name.replace("_", "-")
    if value is None or value is True:
        return flag
    if value is False:
        return _OPPOSITES.get(name, f"no {flag}")
    if isinstance(value, Mapping):
        return " ".join(f"{flag} {_typed('=', key, item)}" for key, item in value.items())
    if not isinstance(value, list | tuple):
        return f"{flag} {_typed('', value)}"
    if name in _REPEATED:
        return " ".join(f"{flag} {_typed('', item)}" for item in value)
    return f"{flag} {_typed(':' if name in _RANGES else ',', *value)}"


def _typed(separator: str, *parts: Any) -> str:
    """Quoted where a shell would need it."""
    return shlex.quote(separator.join("..." if part is ... else str(part) for part in parts))
