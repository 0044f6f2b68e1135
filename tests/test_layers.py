"""Imports run one way."""

import ast

CORE = {"errors", "arrays", "compiled", "targets", "marginals", "dependence", "evaluation", "models"}
MAY_IMPORT = {
    **dict.fromkeys(CORE, CORE),
    **{part: {"errors"} for part in ("files", "jobs", "job_files", "pages", "settings")},
    "data": {"errors", "files"},
    "studies": CORE,
    "extensions": {*CORE, "studies"},
    "plots": CORE,
    "audit": {"errors", "arrays", "data", "pages", "settings"},
    "forecaster": {*CORE, "files", "pages", "plots"},
    "cli": {*CORE, "files", "forecaster"},
    "__main__": {"cli"},
    "__init__": set(),
}


def test_each_part_imports_only_those_below_it(repository):
    package = repository / "src" / "densitypaths"
    for path in package.rglob("*.py"):
        part = path.relative_to(package).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("densitypaths"):
                assert f"{node.module}.{node.names[0].name}".split(".")[1] in {part, *MAY_IMPORT[part]}, path
