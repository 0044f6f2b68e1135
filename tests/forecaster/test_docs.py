"""The examples in the docs run as written. Those on real forecasts need `samples` beside the local data folder."""

import os
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

SAMPLES = Path(os.environ.get("DENSITYPATHS_DATA") or "missing").resolve().with_name("samples")
REAL = re.compile(r"(flusight|boe)/")


def run_blocks(text, command, real):
    scope, count = {}, 0
    for language, block in re.findall(r"```(sh|python)\n(.*?)```", text, re.S):
        if REAL.search(block) and not real:
            continue
        if language == "python":
            exec(block, scope)
            count += 1
        for arguments in re.findall(r"^densitypaths (.*)", block, re.M):
            done = command(*shlex.split(arguments, comments=True))
            assert done.exit_code == 0, done.stderr
            count += 1
    return scope, count


@pytest.mark.parametrize("page", ["README.md", "docs/forecasting.md"])
def test_examples_run(repository, command, page):
    assert run_blocks((repository / page).read_text(encoding="utf-8"), command, real=False)[1] >= 2


@pytest.mark.skipif(
    not (SAMPLES / "flusight").is_dir(), reason="needs the FluSight and Bank of England files"
)
def test_the_real_backtests_find_what_the_docs_say(repository, command):
    for name in ("flusight", "boe"):
        Path(name).symlink_to(SAMPLES / name)
    text = (repository / "docs" / "forecasting.md").read_text(encoding="utf-8")
    scope, _ = run_blocks(
        "```python\nimport densitypaths as dp, pandas as pd\n```" + text[text.index("### FluSight") :],
        command,
        real=True,
    )
    bank = scope["backtest"]
    for scores, calibration in (
        (pd.read_csv("flu/scores.csv"), pd.read_csv("flu/calibration.csv")),
        (bank.scores, bank.calibration),
    ):
        assert (scores.query("ahead == 'whole path'").eval("ratio < 1 and p_value < 0.05")).sum() == 2
        for row in scores.query("score == 'crps'").itertuples():
            copula, apart = calibration.loc[calibration["ahead"] == row.ahead, "coverage_90"]
            assert (
                f"| {row.forecasts} | {row.ratio:.3f} ({row.p_value:.2f}) | {copula:.0%} | {apart:.0%} |"
                in text
            )


def test_the_methods_example_widens_the_annual_average(repository, command):
    names, _ = run_blocks(
        (repository / "docs" / "method.md").read_text(encoding="utf-8"), command, real=False
    )
    assert names["annual"].std() > 1.2 * (names["weights"][3:] @ names["apart"]).std()
