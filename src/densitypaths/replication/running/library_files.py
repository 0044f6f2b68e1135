"""The library files that a script depends on. Snakemake follows no imports, so each rule takes them as an input."""

import ast
import hashlib
import os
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


def write_listing(files: list[Path], root: Path, listing: Path) -> None:
    """One file that stands for many: it changes when any of them does, and is as old as the newest.

    Snakemake looks at every input of every waiting job whenever a job ends, which with all the files takes a tenth
    of a core.
    """
    text = "".join(f"{_checksum(path)}  {path.relative_to(root).as_posix()}\n" for path in files)
    if listing.exists() and listing.read_text(encoding="utf-8") == text:
        return
    listing.parent.mkdir(parents=True, exist_ok=True)
    draft = listing.with_suffix(f".{os.getpid()}")  # another run may be reading the listing
    draft.write_text(text, encoding="utf-8")
    newest = max(path.stat().st_mtime_ns for path in files)
    os.utime(draft, ns=(newest, newest))
    draft.replace(listing)


@cache
def _checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


@cache
def _imported_by(path: Path, source: Path) -> set[Path]:
    return {file for name in imported_names(path, source) for file in _files_of(name, source)}


def imported_names(path: Path, source: Path) -> Iterator[str]:
    """The full name of all that the file imports from the package, in any form and at any depth."""
    for node in _statements(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            anchor = path.parents[node.level - 1].relative_to(source).parts if node.level else ()
            module = ".".join([*anchor, *filter(None, [node.module])])
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (name for name in names if name.split(".")[0] == _PACKAGE)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """At any depth. Leaving out the expressions, which hold no import, makes a run start sooner."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)


@cache
def _files_of(name: str, source: Path) -> list[Path]:
    """The module, and the `__init__.py` of each sub-package on the way to it."""
    parts = name.split(".")
    stems = [source.joinpath(*parts[:depth]) for depth in range(2, len(parts) + 1)]
    return [
        path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()
    ]
