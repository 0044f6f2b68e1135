"""docs/backtests.md says what the code finds on real forecasts, which lie in `samples` beside the local data folder."""

import importlib
import os
import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

SAMPLES = Path(os.environ.get("DENSITYPATHS_DATA") or "missing").resolve().with_name("samples")
pytestmark = pytest.mark.skipif(
    not (SAMPLES / "flusight").is_dir(), reason="needs the FluSight and Bank of England files"
)


@pytest.fixture
def page(repository):
    return (repository / "docs" / "backtests.md").read_text(encoding="utf-8")


def assert_tabulated(scores, calibration, page):
    for row in scores.query("score == 'crps'").itertuples():
        copula, apart = calibration.loc[calibration["ahead"] == row.ahead, "coverage_90"]
        interval = row.verdict if pd.isna(row.p_value) else f"{row.ratio_low:.2f} to {row.ratio_high:.2f}"
        assert f"| {row.forecasts} | {row.ratio:.3f} | {interval} | {copula:.0%} | {apart:.0%} |" in page


def test_california(page, command):
    shutil.copytree(SAMPLES / "flusight", "flusight", copy_function=shutil.copyfile)
    done = command(*shlex.split(re.search(r"^densitypaths (.*)", page, re.M)[1]))
    assert f"```text\n{done.stdout}```" in page
    scores = pd.read_csv("flu/scores.csv")
    assert_tabulated(scores, pd.read_csv("flu/calibration.csv"), page)
    assert scores.query("ahead == 'whole path'")["verdict"].tolist() == ["no clear difference"] * 2


@pytest.mark.filterwarnings("ignore:Left out", "ignore:The xlrd engine")
def test_the_bank_of_england(page, repository, monkeypatch):
    monkeypatch.syspath_prepend(repository)
    bank = importlib.import_module("benchmarks.real_backtests").bank_of_england(SAMPLES / "boe")
    assert_tabulated(bank.scores, bank.calibration, page)
    assert bank.scores.query("ahead == 'whole path'")["verdict"].tolist() == ["too little history"] * 2
