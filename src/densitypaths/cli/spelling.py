"""How the command's messages name an argument: as the flag to type."""

import shlex
from collections.abc import Mapping
from typing import Any

from densitypaths.cli.options import EVALUATE, HUB_SAMPLES, TRANSFORM

OPTIONS = {option.name: option for option in (*TRANSFORM, *EVALUATE, *HUB_SAMPLES)}


def as_flag(name: str, value: Any) -> str:
    """So `select={"location": ...}` reads `--select location=...`, and `horizons=(1, 4)` reads `--horizons 1:4`."""
    if (option := OPTIONS.get(name)) is None:
        return f"the {name.replace('_', ' ')}"
    flag = option.opts[0]
    if value is None or value is True:
        return flag
    if value is False:
        return option.secondary_opts[0] if option.secondary_opts else f"no {flag}"
    if isinstance(value, Mapping):
        return " ".join(f"{flag} {_typed('=', key, item)}" for key, item in value.items())
    if not isinstance(value, list | tuple):
        return f"{flag} {_typed('', value)}"
    if option.multiple:
        return " ".join(f"{flag} {_typed('', item)}" for item in value)
    return f"{flag} {_typed(':' if ':' in option.type.name else ',', *value)}"


def _typed(separator: str, *parts: Any) -> str:
    """Quoted where a shell would need it."""
    return shlex.quote(separator.join("..." if part is ... else str(part) for part in parts))
