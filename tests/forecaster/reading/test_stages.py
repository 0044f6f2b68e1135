"""The stages of the reader run in one direction, and only the schema looks for columns by name."""

import ast
from pathlib import Path

import densitypaths
from densitypaths.replication.running.library_files import imported_names

SOURCE = Path(densitypaths.__file__).parents[1]
READING = SOURCE / "densitypaths" / "forecaster" / "reading"
PACKAGE = "densitypaths.forecaster.reading."
ORDER = [
    "options",
    "report",
    "loading",
    "schema",
    "dating",
    "outcomes",
    "panel",
    "assembly",
    "reader",
    "__init__",
]
STAGE_OF = {path: path.relative_to(READING).parts[0].removesuffix(".py") for path in READING.rglob("*.py")}


def imported_from_reading(path):
    return [name.removeprefix(PACKAGE) for name in imported_names(path, SOURCE) if name.startswith(PACKAGE)]


def test_no_stage_imports_a_later_one():
    assert set(STAGE_OF.values()) == set(ORDER)
    pairs = {
        (stage, name.split(".")[0])
        for path, stage in STAGE_OF.items()
        for name in imported_from_reading(path)
    }
    assert ("schema", "loading") in pairs
    assert not [(stage, used) for stage, used in pairs if ORDER.index(used) > ORDER.index(stage)]


def test_later_stages_take_their_columns_from_the_schema():
    lookups = {"find", "find_layout", "find_time_columns"}
    for path, stage in STAGE_OF.items():
        if ORDER.index(stage) > ORDER.index("schema"):
            calls = [
                node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call)
            ]
            assert not [call.lineno for call in calls if ast.unparse(call.func).split(".")[-1] in lookups], (
                path
            )
            assert not [name for name in imported_from_reading(path) if name.startswith("schema.names")], path


def test_only_the_hub_layout_knows_a_hubs_columns():
    knowing = [path.name for path in STAGE_OF if '"output_type' in path.read_text("utf-8")]
    assert knowing == ["hub.py"]
