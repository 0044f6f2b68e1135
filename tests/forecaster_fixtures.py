from pathlib import Path

import pandas as pd
import pytest
from ar1_forecasts import as_quantiles, simulate
from click.testing import CliRunner

from densitypaths.cli.commands import main


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs in an empty folder. Any exception but the command's own exit fails the test."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, arguments, catch_exceptions=False)


@pytest.fixture
def run(command):
    """Saves the tables, or texts, as f.csv and a.csv, and runs a command on them."""

    def run(forecasts, actuals, options="--target sum", name="transform"):
        for path, content in (("f.csv", forecasts), ("a.csv", actuals)):
            content = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
            Path(path).write_bytes(content.encode() if isinstance(content, str) else content)
        quick = ["--no-plots"] if name == "transform" else []
        return command(name, "f.csv", "--actuals", "a.csv", "--draws", "512", *quick, *options.split())

    return run


@pytest.fixture
def tables():
    """Forty quarterly origins with four horizons of five quantiles, and their actuals."""
    forecasts, actuals = simulate(40)
    return as_quantiles(forecasts).round(5), actuals.round(5)
