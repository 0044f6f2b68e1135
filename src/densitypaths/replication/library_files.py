"""The library files that a script depends on. Snakemake follows no imports, so each rule takes these as inputs."""

import ast
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_PACKAGE = "densitypaths"


def library_files(script: Path, modules: list[str], source: Path) -> list[Path]:
    """The script, and each file under `source` that it or the named modules import, directly or not."""
    found = [script, *(path for name in modules for path in _files_of(name, source))]
    for path in found:
        found.extend(other for other in _imported_by(path, source) if other not in found)
    return sorted(set(found))


@cache
def _imported_by(path: Path, source: Path) -> set[Path]:
    return {file for name in imported_names(path, source) for file in _files_of(name, source)}


def imported_names(path: Path, source: Path) -> Iterator[str]:
    """The full name of all that the file imports from the package, in any form and at any depth."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            anchor = path.parents[node.level - 1].relative_to(source).parts if node.level else ()
            module = ".".join([*anchor, *filter(None, [node.module])])
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (name for name in names if name.split(".")[0] == _PACKAGE)


def _files_of(name: str, source: Path) -> Iterator[Path]:
    """The module, and the `__init__.py` of each sub-package on the way to it."""
    parts = name.split(".")
    for depth in range(2, len(parts) + 1):
        stem = source.joinpath(*parts[:depth])
        yield from (path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file())
