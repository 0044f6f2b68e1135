"""All that docs/paper-map.md names exists, and each figure leads to tests of its numbers."""

import re
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
FIGURES = [*(f"fig{number:02}" for number in range(1, 14)), "figA1", "figA2"]
LINK = re.compile(r"\[`?(.+?)`?\]\(\.\./(.+?)\)")


class Row(NamedTuple):
    part: str
    function: tuple[str, str]  # a name and its file
    rules: list[str]
    tests: list[tuple[str, str]]


def read(path):
    return (ROOT / path).read_text("utf-8")


@pytest.fixture(scope="module")
def rows():
    lines = read("docs/paper-map.md").splitlines()
    cells = [line.split("|")[1:5] for line in lines if line.startswith("| ") and "| Function |" not in line]
    return [
        Row(
            part,
            LINK.search(function).groups(),
            re.findall(r"`(\w+)`", rules),
            [(f"test_{words.replace(' ', '_')}", path) for words, path in LINK.findall(tests)],
        )
        for part, function, rules, tests in cells
    ]


def source(name, path):
    """Return the source of a top-level definition, as far as the two blank lines that end it."""
    found = re.search(rf"^(def |class )?{name}\b.*?(\n\n\n|\Z)", read(path), re.M | re.S)
    assert found, f"{path} has no {name}"
    return found.group()


def test_the_map_names_what_exists_and_leaves_out_no_equation_or_figure(rows):
    rules = "".join(read(path) for path in ROOT.glob("workflow/rules/*.smk"))
    for row in rows:
        assert row.tests, row.part
        for name, path in (row.function, *row.tests):
            source(name, path)
        assert all(f"rule {name}:" in rules for name in row.rules), row.rules
    mapped = {name for row in rows for name in row.rules}
    assert set(re.findall(r"^rule (fig\w+):", rules, re.M)) <= mapped
    targets = re.findall(r"The target is `(\w+)`", read("docs/paper-map.md"))
    assert targets and all(f"rule {name}:" in rules for name in targets)
    parts = "".join(row.part for row in rows)
    assert all(f"({number})" in parts for number in range(1, 21))


@pytest.mark.parametrize("rule", FIGURES)
def test_a_figure_leads_to_its_function_and_to_tests_of_its_table_and_its_drawing(rows, rule):
    [row] = [row for row in rows if rule in row.rules]
    [script] = ROOT.glob(f"workflow/scripts/*/{rule}.py")
    function, path = row.function
    module = path.removeprefix("src/").removesuffix(".py").replace("/", ".")
    assert re.search(rf"^from {module} import .*\b{function}\b", read(script), re.M)

    *of_tables, (of_drawing, drawing_file) = row.tests
    assert of_tables
    for name, test_file in of_tables:
        assert Path(test_file).stem in (f"test_{script.parent.name}", f"test_{Path(path).parent.name}")
        assert re.search(r"assert_(table|plain|annual_tables)\(", source(name, test_file)), name
    assert drawing_file == "tests/replication/drawing/test_figures.py"
    assert rule.removeprefix("fig").lstrip("0").lower() in of_drawing.split("_")
