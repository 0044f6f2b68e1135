"""The examples in the docs run as written, and print what the pages show."""

import re
import runpy
import warnings
from pathlib import Path

import pytest

import densitypaths as dp

ROOT = Path(__file__).parents[2]
TOOL = runpy.run_path(str(ROOT / "docs" / "tooling" / "example_output.py"))
DECIMAL = re.compile(r"-?\d+\.(\d+)")


def rerun(page):
    text, scope = (ROOT / page).read_text(encoding="utf-8"), {}
    return text, TOOL["with_output"](text, scope), scope


@pytest.mark.parametrize("page", TOOL["PAGES"])
def test_the_pages_show_what_their_examples_print(command, page):
    """If this fails after a deliberate change, run `python docs/tooling/example_output.py`."""
    with warnings.catch_warnings(action="error", category=dp.DensityPathsWarning):
        shown, fresh, _ = rerun(f"docs/{page}")
    assert page == "time.md" or "Warning:" not in fresh
    assert shown.count("```text") >= 2
    assert DECIMAL.sub("#", shown).split() == DECIMAL.sub("#", fresh).split()
    for old, new in zip(DECIMAL.finditer(shown), DECIMAL.finditer(fresh), strict=True):
        last_digit = 10.0 ** -len(old[1])  # another machine may round it the other way
        assert float(old[0]) == pytest.approx(float(new[0]), abs=1.5 * last_digit)
    for picture in re.findall(r"\(images/(.*?)\)", shown):
        assert Path(TOOL["PICTURES"][picture]).is_file()


def test_the_readmes_examples_run(command):
    rerun("README.md")
    assert list(Path().rglob("quantiles.csv"))


def test_the_methods_example_widens_the_annual_average(command):
    names = rerun("docs/method.md")[2]
    assert names["annual"].std() > 1.2 * names["benchmark"].std()
