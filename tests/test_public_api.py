"""What a Python user meets: real signatures, full docstrings, and messages in her own terms."""

import ast
import inspect
import re
import typing
from pathlib import Path

import pandas as pd
import pytest
from mypy import api as mypy

import densitypaths as dp

PACKAGE = Path(dp.__file__).parent
PUBLIC = {name: getattr(dp, name) for name in dp.__all__}
METHODS = {
    f"{owner}.{name}": member
    for owner, kind in PUBLIC.items()
    if inspect.isclass(kind)
    for name, member in vars(kind).items()
    if inspect.isfunction(member) and not name.startswith("_")
}
USER = """
import densitypaths as dp

history = dp.read_history("f.csv", "a.csv")
dp.transform(history, "sum", input="growth").probability(below=0)
dp.transform(history, "sum", inptu="growth")  # refused
dp.transform(history, "sum").probabilty(below=0)  # refused
dp.evaluate("f.csv", "sum")  # refused
dp.read_history("f.csv", snice="2020")  # refused
histories = dp.read_histories("f.csv", by="area", since="2020")
dp.read_histories("f.csv", by="area", snice="2020")  # refused
dp.write_results(histories.apply(dp.evaluate, "sum", input="growth"), "out")
histories.apply(dp.transform, "sum", inptu="growth")  # refused
dp.write_results(histories, "out")  # refused
dp.transfrom  # refused
"""


def test_a_type_checker_sees_the_real_signatures(tmp_path):
    # Other packages are left unread, which takes mypy a second and not a minute.
    settings = tmp_path / "mypy.ini"
    settings.write_text(
        f"[mypy]\nmypy_path = {PACKAGE.parent}\ncache_dir = {tmp_path}\nno_site_packages = True\n"
        "ignore_missing_imports = True\nfollow_imports = silent\n"
    )
    report = mypy.run(["--config-file", str(settings), "-c", USER])[0]
    refused = {int(line) for line in re.findall(r"^<string>:(\d+): error", report, re.M)}
    assert refused == {n for n, line in enumerate(USER.splitlines(), 1) if line.endswith("# refused")}, report


def our_classes(hint):
    kind = typing.get_origin(hint) or hint
    if inspect.isclass(kind) and kind.__module__.startswith("densitypaths."):
        yield kind
    for part in typing.get_args(hint):
        yield from our_classes(part)


def test_what_public_functions_return_is_exported():
    functions = [value for value in (PUBLIC | METHODS).values() if inspect.isfunction(value)]
    returned = {
        kind for function in functions for kind in our_classes(typing.get_type_hints(function)["return"])
    }
    assert dp.Transformation in returned and returned <= set(PUBLIC.values())


def documented(docstring):
    """The names under the numpydoc headings Parameters and Attributes."""
    sections = re.findall(
        r"^(?:Parameters|Attributes)\n-+\n(.*?)(?=^\w[\w ]*\n-{3,}|\Z)", docstring, re.M | re.S
    )
    entries = re.findall(r"^([*\w][*\w, ]*?)(?: :.*)?$", "\n".join(sections), re.M)
    return {name.strip(" *") for entry in entries for name in entry.split(",")}


@pytest.mark.parametrize("name", [*PUBLIC, *METHODS])
def test_each_public_name_documents_its_parameters_and_has_an_example(name):
    value = (PUBLIC | METHODS)[name]
    docstring = inspect.getdoc(value) or ""
    if name in PUBLIC:
        assert ">>> " in inspect.cleandoc(value.__doc__)
    if inspect.isclass(value) and (issubclass(value, Exception) or value in (dp.BySeries, dp.History)):
        return  # the library makes these, not the user
    parameters = {p for p in inspect.signature(value).parameters if p != "self" and not p.startswith("_")}
    assert docstring and parameters <= documented(docstring)
    if inspect.isfunction(value):
        assert documented(docstring) <= parameters
        assert "\nReturns\n---" in docstring or typing.get_type_hints(value)["return"] is type(None)


def test_no_flag_is_spelled_outside_the_command():
    """The replication may name Snakemake's flags."""
    spelled = [
        (path.name, node.lineno)
        for path in PACKAGE.rglob("*.py")
        if path.relative_to(PACKAGE).parts[0] not in ("cli", "replication")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and re.search(r"(?<![\w-])--[a-z]", str(node.value))
    ]
    assert not spelled


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"target": "annual-average"}, "`input"),
        ({"target": "sum", "ar1": 0.5, "window": 20}, "`ar1"),
        ({"target": "sum", "origin": "2015Q2"}, "`correlation"),
    ],
)
def test_an_error_in_python_names_the_argument(tables, arguments, named):
    with pytest.raises(dp.InputError, match=named) as caught:
        dp.transform(dp.read_history(*tables), **arguments)
    assert "--" not in str(caught.value)


def test_warnings_point_at_the_callers_line(tables):
    forecasts, actuals = tables
    gapped, areas = (
        actuals.drop(50),
        pd.concat([forecasts.assign(area="a"), forecasts[:-20].assign(area="b")]),
    )
    calls = [
        lambda: dp.transform(dp.read_history(forecasts, gapped), "sum", draws=128),
        lambda: dp.evaluate(dp.read_history(forecasts, gapped), "sum", draws=128),
        lambda: dp.read_histories(areas, gapped, by="area").apply(dp.transform, "sum", draws=128),
    ]
    for call in calls:
        with pytest.warns(dp.DensityPathsWarning) as caught:
            call()
        assert {(w.filename, w.lineno) for w in caught} == {(__file__, call.__code__.co_firstlineno)}


def test_many_series_are_read_with_the_keywords_of_one():
    [declared] = typing.get_args(typing.get_type_hints(dp.read_histories)["reading"])
    keywords = typing.get_type_hints(dp.read_history)
    assert typing.get_type_hints(declared) == {
        name: hint for name, hint in keywords.items() if name not in ("forecasts", "actuals", "return")
    }
