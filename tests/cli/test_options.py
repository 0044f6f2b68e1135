"""The options are written out, so that the help needs no import. These tests compare them with the library's."""

import ast
import inspect
import shlex
import subprocess
import sys
from pathlib import Path

import click
import pytest

import densitypaths as dp
from densitypaths.cli.commands import main
from densitypaths.cli.spelling import OPTIONS, as_flag
from densitypaths.dependence.estimators import DEFAULT, ESTIMATORS
from densitypaths.files.dates import DATE_ORDERS, FREQUENCIES
from densitypaths.forecaster.reading import options as reading
from densitypaths.forecaster.targets import aggregation

CHOICES = {
    "target": aggregation.TARGETS,
    "input": aggregation.INPUTS,
    "per": aggregation.PER_CHOICES,
    "dependence": ESTIMATORS,
    "frequency": FREQUENCIES,
    "date_order": DATE_ORDERS,
    "aggregate_actuals": reading.AGGREGATES,
    "fit": reading.FITS,
    "tails": reading.TAILS,
    "decimal": ".,",
    "week_ends": reading.WEEK_ENDS,
}


def test_the_choices_are_the_librarys():
    offered = {name: set(o.type.choices) for name, o in OPTIONS.items() if isinstance(o.type, click.Choice)}
    assert offered == {name: set(choices) for name, choices in CHOICES.items()}
    assert f"[default: {DEFAULT}]" in OPTIONS["dependence"].help


@pytest.mark.parametrize("name", ["transform", "evaluate"])
def test_each_keyword_has_a_flag_with_its_default(name):
    parsed = main.commands[name].make_context(name, ["f.csv"], **main.context_settings).params
    for function in (dp.read_history, getattr(dp, name)):
        for keyword, parameter in inspect.signature(function).parameters.items():
            if parameter.kind is parameter.KEYWORD_ONLY:
                assert (parsed[keyword] or None) == (parameter.default or None), keyword


@pytest.mark.parametrize("name", ["transform", "evaluate", "hub-samples"])
def test_the_help_is_grouped_and_its_example_parses(command, name):
    text = command(name, "--help").stdout
    assert {"Input and output:", "Dependence between horizons:", "Several series:"} < set(text.splitlines())
    assert text.partition("\nOther:\n")[2].split() == [
        "-h,",
        "--help",
        "Show",
        "this",
        "message",
        "and",
        "exit.",
    ]
    example = text.partition(f"  densitypaths {name} ")[2].partition("\n\n")[0].replace("\\\n", " ")
    assert main.commands[name].make_context(name, shlex.split(example)).params["actuals"]


def test_the_help_imports_no_numerical_library():
    program = """
import sys
from densitypaths.cli.commands import main
for arguments in ([], *([name] for name in main.commands)):
    main([*arguments, "--help"], standalone_mode=False)
sys.exit(" ".join({"numpy", "pandas", "joblib"} & set(sys.modules)) or None)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0 and "--half-life" in done.stdout, done.stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("half_life", 2.5),
        ("exact", True),
        ("exact", False),
        ("horizons", (-1, 3)),
        ("weights", [0.5, 2.0]),
        ("by", ("age group", "location")),
        ("select", {"target": "wk inc flu hosp", "area": "d'Or"}),
        ("columns", {"origin": "made on"}),
        ("given", {1: -0.5}),
    ],
)
def test_a_spelled_argument_reads_back(name, value):
    typed = shlex.split(as_flag(name, value))
    assert main.commands["transform"].make_context("transform", ["f.csv", *typed]).params[name] == value


def test_each_argument_that_the_forecasters_messages_name_has_a_flag():
    named = {
        (path.name, call.args[0].value)
        for part in ("forecaster", "files")
        for path in Path(dp.__file__).with_name(part).rglob("*.py")
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call)
        and ast.unparse(call.func) == "argument"
        and isinstance(call.args[0], ast.Constant)
    }
    assert len(named) > 20 and not [(file, name) for file, name in named if name not in {*OPTIONS, "over"}]
