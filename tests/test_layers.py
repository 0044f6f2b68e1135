"""Two wings stand on one core. Neither wing imports the other, and the core imports neither."""

import ast
import re
from pathlib import Path

import pytest

from densitypaths.replication.running.library_files import imported_names

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "src"
MODULES = sorted((SOURCE / "densitypaths").rglob("*.py"))
WORKFLOW = sorted([*ROOT.glob("workflow/scripts/*/*.py"), *ROOT.glob("workflow/rules/*.smk")])

BASE = {"errors", "arguments", "arrays", "compiled"}
CORE = {*BASE, "targets", "marginals", "dependence", "evaluation", "models"}
MAY_IMPORT = {
    **dict.fromkeys(CORE, CORE),
    "files": BASE,
    "display": BASE,
    "replication": {*CORE, "files", "display"},
    "forecaster": {*CORE, "files", "display"},
    "cli": {*CORE, "files", "forecaster", "__version__"},
    "__main__": {"cli"},
    "__init__": set(),
}


def test_each_part_imports_only_those_below_it():
    """A public name such as `densitypaths.crps` is no part. It loads lazily, where no rule could follow it."""
    for path in MODULES:
        part = path.relative_to(SOURCE).parts[1].removesuffix(".py")
        for name in imported_names(path, SOURCE):
            assert f"{name}.".split(".")[1] in {part, *MAY_IMPORT[part]}, f"{path} imports {name}"


def test_the_workflow_imports_the_replication_alone():
    for path in WORKFLOW:
        text = path.read_text(encoding="utf-8")
        for name in re.findall(r"^\s*(?:from|import) (densitypaths\S*)", text, re.M):
            assert name.startswith("densitypaths.replication"), f"{path} imports {name}"


def test_no_result_of_the_paper_depends_on_the_extensions():
    for path in (SOURCE / "densitypaths" / "replication").rglob("*.py"):
        if path.parent.name != "extensions" and path.name != "configuration.py":
            assert not [name for name in imported_names(path, SOURCE) if ".extensions" in name], path


@pytest.mark.parametrize("function", ["import_module", "__import__"])
def test_no_module_is_imported_by_a_computed_name(function):
    """No rule could follow it, so a result would go stale in silence."""
    for path in MODULES + [path for path in WORKFLOW if path.suffix == ".py"]:
        calls = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call)]
        assert not [call for call in calls if ast.unparse(call.func).endswith(function)], path
