"""How the command's messages name an argument: as the option that the user would type."""

import os
import re
import shlex
from collections.abc import Mapping
from typing import Any

from densitypaths.cli.options import EVALUATE, HUB_SAMPLES, TRANSFORM

OPTIONS = {option.name: option for option in (*TRANSFORM, *EVALUATE, *HUB_SAMPLES)}
_SPECIAL_IN_DOUBLE_QUOTES = re.compile(r'["$`\\!]')  # in a POSIX shell


def as_flag(name: str, value: Any) -> str:
    """Return the option for a Python argument, such as `--horizons 1:4` for `horizons=(1, 4)`."""
    if name == "target" and isinstance(value, list):
        name = "weights"
    if (option := OPTIONS.get(name)) is None:
        return f"the {name.replace('_', ' ')}"
    flag = option.opts[0]
    if value is None or value is True:
        return flag
    if value is False:
        return option.secondary_opts[0] if option.secondary_opts else f"no {flag}"
    if isinstance(value, Mapping):
        return " ".join(f"{flag} {_as_typed('=', key, item)}" for key, item in value.items())
    if not isinstance(value, list | tuple):
        return f"{flag} {_as_typed('', value)}"
    if option.multiple:
        return " ".join(f"{flag} {_as_typed('', item)}" for item in value)
    return f"{flag} {_as_typed(':' if ':' in option.type.name else ',', *value)}"


def shell_quoted(text: str) -> str:
    """Quote the text if a shell needs that. Double quotes are preferred, because cmd.exe knows no others."""
    if shlex.quote(text) == text:
        return text
    if os.name == "nt":
        return '"' + text.replace('"', '""') + '"'
    return shlex.quote(text) if _SPECIAL_IN_DOUBLE_QUOTES.search(text) else f'"{text}"'


def _as_typed(separator: str, *parts: Any) -> str:
    return shell_quoted(separator.join("..." if part is ... else str(part) for part in parts))
