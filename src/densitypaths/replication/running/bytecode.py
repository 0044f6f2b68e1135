"""Python reuses a module's bytecode while the file's date and size stay the same, so an edit can go unseen."""

import py_compile
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path

_CHECKED_BY_CONTENT = 0b11  # the flags in the second word of a .pyc file: see PEP 552


def check_bytecode_by_content() -> None:
    """Renew any bytecode of the package that goes by date. Python then keeps checking it by content."""
    for source in Path(__file__).parents[2].rglob("*.py"):
        with suppress(OSError):  # there is no bytecode, or the package is installed where nobody can edit it
            with Path(cache_from_source(str(source))).open("rb") as bytecode:
                flags = int.from_bytes(bytecode.read(8)[4:], "little")
            if flags != _CHECKED_BY_CONTENT:
                py_compile.compile(str(source), invalidation_mode=py_compile.PycInvalidationMode.CHECKED_HASH)
