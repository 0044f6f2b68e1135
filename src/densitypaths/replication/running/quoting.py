"""A path as one word of a shell command."""

import shlex


def quoted_for_shell(path: str, windows: bool) -> str:
    """cmd.exe takes single quotes for part of the name. It knows only double quotes, which no Windows path contains."""
    return f'"{path}"' if windows else shlex.quote(path)
