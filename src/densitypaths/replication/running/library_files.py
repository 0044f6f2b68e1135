"""The listing of a job's code: the checksum of each file that it runs, and the version of each package that it imports.

Snakemake follows no imports and sees no package's version. So each job takes this listing as an input, under a name
that changes with its content (see job_records.py).
"""

import ast
import hashlib
import platform
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from densitypaths.errors import DensityPathsError, InputError, listed

ABSENT = "absent"  # in place of the checksum of a missing file, or the version of a missing package
_PACKAGE = "densitypaths"
_IN_A_CLONE = f"src/{_PACKAGE}/"
_IMPORTED = Path(__file__).parents[2]  # the copy of the package that this process runs
_DISTRIBUTIONS = {"PIL": "pillow", "yaml": "pyyaml"}  # where the name is not that of the import


def library_files(script: Path, source: Path) -> list[Path]:
    """Return the script and each file of the package under `source` that it imports, directly or not."""
    found = [script]
    for path in found:
        reached = {file for name in imported_names(path, source) for file in _files_of(name, source)}
        found.extend(sorted(reached.difference(found)))
    return sorted(found)


def code_listing(script: Path, further: Iterable[Path], root: Path) -> str:
    """List the script's code, the `further` files that it reads, and the packages that it imports."""
    source = root / "src"
    code = library_files(script, source)
    packages = {name.partition(".")[0] for path in code for name in _all_imports(path, source)}
    lines = [f"{_checksum_once(path)}  {path.relative_to(root).as_posix()}" for path in [*code, *further]]
    lines += [f"{_version(name)}  {name}" for name in sorted(packages - sys.stdlib_module_names - {_PACKAGE})]
    return "\n".join([*lines, f"{platform.python_version()}  Python", ""])


def require_the_clones_code(root: Path) -> None:
    """Raise an error unless Python imports this clone's package or an exact copy, which the listings describe."""
    own = root / _IN_A_CLONE
    if not own.samefile(_IMPORTED):
        files = [path for path in own.rglob("*") if path.is_file() and "__pycache__" not in path.parts]
        expected = {path.relative_to(own).as_posix(): checksum(path) for path in files}
        if changed := _files_that_differ(expected):
            raise InputError(
                f"Python imports {_PACKAGE} from {_IMPORTED}, which differs from this project's {own} in {changed}.\n"
                f"In {root}, run `make env` and activate its .venv, or run `pip install --no-deps --editable .`."
            )


def require_the_listed_code(listing: Path) -> None:
    """Raise an error if the package has been edited since the job's listing was written."""
    entries = (line.split("  ", 1) for line in listing.read_text(encoding="utf-8").splitlines())
    expected = {
        name.removeprefix(_IN_A_CLONE): found for found, name in entries if name.startswith(_IN_A_CLONE)
    }
    if changed := _files_that_differ(expected):
        raise DensityPathsError(
            f"The code in {_IMPORTED} is not what this run was planned with: it differs in {changed}. "
            "If it was edited meanwhile, start the run again."
        )


def _files_that_differ(checksums: dict[str, str]) -> str:
    """Name the files of the imported package that do not have these checksums."""
    return listed([name for name, expected in checksums.items() if checksum(_IMPORTED / name) != expected])


def checksum(path: Path | str) -> str:
    """Return the SHA-256 of a file's content."""
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except FileNotFoundError:
        return ABSENT


_checksum_once = cache(checksum)


@cache
def _version(name: str) -> str:
    try:
        return version(_DISTRIBUTIONS.get(name, name))
    except PackageNotFoundError:
        return ABSENT


def imported_names(path: Path, source: Path) -> list[str]:
    """Return the full name of everything that the file imports from the package."""
    return [name for name in _all_imports(path, source) if name.partition(".")[0] == _PACKAGE]


@cache
def _all_imports(path: Path, source: Path) -> list[str]:
    """Return the full name of everything that the file imports, including imports inside functions."""
    names = []
    for node in _statements(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            anchor = path.parents[node.level - 1].relative_to(source).parts if node.level else ()
            module = ".".join([*anchor, *filter(None, [node.module])])
            names += [f"{module}.{alias.name}" for alias in node.names]
    return names


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the statements under a node, at any depth. Expressions are skipped, since they hold no import."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)


@cache
def _files_of(name: str, source: Path) -> list[Path]:
    """Return the module's file, and the `__init__.py` of each sub-package on the way to it."""
    parts = name.split(".")
    stems = [source.joinpath(*parts[:depth]) for depth in range(2, len(parts) + 1)]
    return [
        path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()
    ]
