"""Programs written against a release keep working, and what it stored still opens.

The workflow's tests hold its tables and figures to the same list, and the data tests open a release's data folders.
"""

import inspect
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name

import numpy as np
import pandas as pd
import pytest
import yaml
from releases import SURFACES, released
from snakemake.utils import update_config

import densitypaths as dp
from densitypaths.cli.commands import main
from densitypaths.replication.configuration import read_configuration

HERE = Path(__file__).parent
STORED_CONFIGS = sorted(HERE.glob("format_*/*.yaml"))
EXAMPLE = (
    "demo/forecasts.csv --actuals demo/actuals.csv --input growth --target annual-average --since 2010Q1"
)


def test_each_name_is_offered_by_the_package_and_by_its_module():
    for name, module in released("homes"):
        assert name in dp.__all__
        assert resolve_name(f"{module}:{name}") is getattr(dp, name)


@pytest.mark.parametrize(("name", "then"), released("calls"))
def test_arguments_keep_their_names_places_and_defaults(name, then):
    now = dict(inspect.signature(resolve_name(f"densitypaths:{name}")).parameters)
    now.pop("self", None)
    positional = then[: then.index("*")] if "*" in then else then
    by_place = [key for key, parameter in now.items() if parameter.kind <= parameter.POSITIONAL_OR_KEYWORD]
    assert by_place[: len(positional)] == [text.split("=")[0] for text in positional]
    for key, has_default, default in (text.partition("=") for text in then if text != "*"):
        parameter = now.pop(key)
        assert not has_default or repr(parameter.default) == default
    for added in now.values():
        assert added.default is not added.empty or added.kind in (added.VAR_POSITIONAL, added.VAR_KEYWORD)


def test_flags_keep_their_names_and_choices():
    for name, flags in released("flags"):
        options = {flag: p for p in main.commands[name].params for flag in (*p.opts, *p.secondary_opts)}
        for flag, choices in flags.items():
            for choice in choices:
                options[flag].type.convert(choice, options[flag], None)
            assert flag in options


def test_results_keep_their_attributes(command):
    command("example", "demo")
    history = dp.read_history("demo/forecasts.csv", "demo/actuals.csv", since="2010Q1")
    results = {
        "History": history,
        "Transformation": dp.transform(history, "sum", draws=128),
        "Backtest": dp.evaluate(history, "sum", draws=128),
        "BySeries": dp.read_histories(pd.read_csv("demo/forecasts.csv").assign(area="a"), by="area"),
        "Copula": dp.fit_copula(
            dp.Normal(np.zeros((30, 2)), 1), np.random.default_rng(0).normal(size=(30, 2))
        ),
    }
    for kind, names in released("attributes"):
        assert isinstance(results[kind], getattr(dp, kind))
        assert all(hasattr(results[kind], name) for name in names)
    assert isinstance(history.origins, pd.PeriodIndex) and isinstance(history.actuals.index, pd.PeriodIndex)
    assert history.marginals.shape == (len(history.origins), len(history.horizons)) == (60, 8)


def test_the_commands_keep_their_files_and_columns(command):
    command("example", "demo")
    command(*f"transform {EXAMPLE} --draws 128 --save-draws --below 0 --out transform".split())
    command(*f"evaluate {EXAMPLE} --draws 128 --out evaluate".split())
    for path, columns in released("command_files"):
        assert Path(path).is_file()
        assert not columns or list(pd.read_csv(path))[: len(columns)] == columns


def test_every_target_is_still_a_rule(repository, tmp_path):
    listing = [sys.executable, "-m", "snakemake", "--list-rules", "--directory", tmp_path]
    printed = subprocess.run(listing, cwd=repository, capture_output=True, text=True, check=True).stdout
    rules = {line.split()[0] for line in printed.splitlines() if line}
    assert {target for surface in SURFACES for target in surface["targets"]} - rules == set()


@pytest.mark.parametrize("path", STORED_CONFIGS, ids=lambda path: f"{path.parent.name}/{path.stem}")
@pytest.mark.parametrize("over_todays_default", [True, False])
def test_a_stored_config_file_opens_whole(path, over_todays_default, paper_config):
    """Whether it is given with --configfile, or an edited config.yaml of that time is kept."""
    base, stored = (yaml.safe_load(file.read_text()) for file in (path.with_name("config.yaml"), path))
    config = paper_config if over_todays_default else base
    update_config(config, stored)
    assert_holds(read_configuration(config).model_dump(), stored)


def assert_holds(read, stored):
    if isinstance(stored, dict):
        for key in stored:
            assert_holds(read[key], stored[key])
    elif isinstance(stored, list):
        for ours, theirs in zip(read, stored, strict=True):
            assert_holds(ours, theirs)
    else:
        assert read == stored


@pytest.mark.parametrize(
    "path", sorted(HERE.glob("format_*/correlation.csv")), ids=lambda path: path.parent.name
)
def test_a_stored_correlation_file_opens_whole(command, path):
    command("example", "demo")
    history = dp.read_history("demo/forecasts.csv", horizons=(1, 4))
    used = dp.transform(history, "sum", correlation=path, draws=128).correlation
    np.testing.assert_allclose(used, pd.read_csv(path, index_col="horizon"), rtol=1e-12)
