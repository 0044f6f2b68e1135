"""The flags that an error of the reader suggests work when they are typed."""

import io
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

# Two quarters, with the medians 1 and 2. Every file below describes them, so the median of their sum is 3.
KEYS = pd.DataFrame({"origin": "2030Q4", "horizon": [1, 2]})
NORMAL = KEYS.assign(mean=[1, 2], sd=1)
ACTUALS = pd.DataFrame({"date": ["2030Q2", "2030Q3", "2030Q4"], "value": 1.5})
LONG_NAME = "A long description of one of the series, as a portal of statistics writes it"


def at(level):
    return stats.norm.ppf(level, NORMAL["mean"])


def long(levels=(0.1, 0.5, 0.9)):
    return pd.concat(KEYS.assign(quantile=level, value=at(level)) for level in levels)


def hub():
    return long().rename(columns={"quantile": "output_type_id"}).assign(output_type="quantile")


def members(count):
    """Draws that are symmetric about the median, in no order."""
    levels = np.random.default_rng(0).permuted(np.tile((np.arange(count) + 0.5) / count, (2, 1)), axis=1)
    return KEYS.join(pd.DataFrame(stats.norm.ppf(levels, [[1], [2]]), columns=range(1, count + 1)))


def sheets(table):
    with pd.ExcelWriter(content := io.BytesIO()) as book:
        for name in ("Old", "New"):
            table.to_excel(book, sheet_name=name, index=False)
    return content.getvalue()


def thousands_or_not():
    return KEYS.assign(mean=["1,000", "2,000"], sd=1)


def case(forecasts=lambda: NORMAL, actuals=lambda: ACTUALS, flags="", advice="", fill=()):
    """`advice` finds the flags in the error. `fill` holds what the user types for each `...`, or after a bare flag."""
    return forecasts, actuals, flags, advice, fill


CASES = {
    "members": case(lambda: members(51), advice=r"--column draw=\d+:\d+"),
    "few members": case(lambda: members(20), advice=r"--column draw=\d+:\d+"),
    "members as levels": case(
        lambda: members(99).melt(list(KEYS), var_name="quantile"), advice="--column draw=quantile"
    ),
    "no densities": case(
        lambda: KEYS.assign(m=[1, 2], s=1), advice=r"--column mean=\S+ --column sd=\.\.\.", fill=["m", "s"]
    ),
    "no values": case(
        lambda: long().rename(columns={"value": "v"}), advice=r"--column value=\.\.\.", fill=["v"]
    ),
    "no coverage": case(
        lambda: KEYS.assign(yhat_lower=at(0.1), yhat_upper=at(0.9)),
        advice=r"--column loNN=\w+ --column hiNN=\w+",
    ),
    "a standard error": case(
        lambda: KEYS.assign(pred=[1, 2], se=1, lower=at(0.025), upper=at(0.975)),
        advice=r"--column mean=pred --column sd=se",
    ),
    "levels as ends": case(
        lambda: KEYS.assign(lower_10=at(0.1), upper_90=at(0.9)), advice=r"--column q\d+=\w+ --column \w+=\w+"
    ),
    "no origin": case(
        lambda: NORMAL.rename(columns={"origin": "made"}),
        advice="--column origin=made",
    ),
    "two dates": case(
        actuals=lambda: ACTUALS.rename(columns={"date": "quarter"}).assign(saved="2031-01-05"),
        advice=r"--column date=\.\.\.",
        fill=["quarter"],
    ),
    "one of the models": case(
        lambda: KEYS.assign(**{"A-lo-80": at(0.1), "A-hi-80": at(0.9), "B-lo-50": 0, "B-hi-50": 1}),
        advice=r"--select model=\.\.\.",
        fill=["A"],
    ),
    "each of the models": case(
        lambda: KEYS.assign(
            **{f"{m}-{end}-80": at(p) for m in "AB" for end, p in (("lo", 0.1), ("hi", 0.9))}
        ),
        advice="--by model",
    ),
    "each target": case(
        lambda: pd.concat(
            [hub().assign(target="a"), hub().assign(target="b"), hub().assign(target="peak", horizon=None)]
        ),
        advice="--by target",
    ),
    "spellings": case(
        lambda: pd.concat([NORMAL.assign(place="North"), NORMAL.assign(place="north", mean=9)]),
        flags="--select place=NORTH",
        advice=r"--select place=\w+",
    ),
    "long names": case(
        actuals=lambda: ACTUALS[["date"]].assign(**{f"{LONG_NAME} ({code})": 1.5 for code in "AB"}),
        advice="--actuals-column",
        fill=[f"{LONG_NAME} (B)"],
    ),
    "sheet": case(lambda: sheets(NORMAL), advice="--sheet", fill=["New"]),
    "sheet of actuals": case(actuals=lambda: sheets(ACTUALS), advice="--actuals-sheet", fill=["New"]),
    "decimal mark": case(
        lambda: thousands_or_not().to_csv(sep=";", index=False).encode(),
        advice="--decimal",
        fill=[","],
    ),
    "decimal mark of typed cells": case(
        lambda: thousands_or_not().to_parquet(), advice="--decimal", fill=[","]
    ),
    "too few to fit": case(long, flags="--fit skew-t", advice="--fit interpolate"),
    "nothing to fit": case(
        lambda: KEYS.assign(**{f"q{level}": [1, 2] for level in (10, 30, 70, 90)}),
        flags="--fit skew-t",
        advice="--fit interpolate",
    ),
}


def transform(command, forecasts, actuals, *flags):
    for path, content in (("f.csv", forecasts), ("a.csv", actuals)):
        Path(path).write_bytes(
            content if isinstance(content, bytes) else content.to_csv(index=False).encode()
        )
    usual = "transform f.csv --actuals a.csv --target sum --ar1 0 --draws 1024 --no-plots"
    return command(*usual.split(), *flags)


def assert_the_sum(done):
    assert done.exit_code == 0, done.stderr
    np.testing.assert_allclose(
        pd.read_csv("out/quantiles.csv").query("quantile == 0.5")["value"], 3, atol=0.1
    )


@pytest.mark.parametrize("name", CASES)
def test_the_suggested_flags_work(command, name):
    forecasts, actuals, flags, advice, fill = CASES[name]
    refused = transform(command, forecasts(), actuals(), *flags.split())
    found = re.search(advice, refused.stderr)
    assert refused.exit_code == 1 and found, refused.stderr
    typed = found[0].replace("NN", "80")
    for text in fill:
        typed = typed.replace("...", text, 1) if "..." in typed else f"{typed} {shlex.quote(text)}"
    if name in ("long names", "sheet", "sheet of actuals"):
        assert fill[0] in refused.stderr
    assert_the_sum(transform(command, forecasts(), actuals(), *shlex.split(typed)))


@pytest.mark.parametrize(
    ("table", "advice", "mended"),
    [
        (KEYS.assign(loc=[1, 2], scale=1, df=5), "Add a column slant that holds 0", {"slant": 0}),
        (KEYS.assign(xi=[1, 2], omega=1, alpha=0), "Add a column dof that holds inf", {"dof": "inf"}),
        (
            members(51).melt(list(KEYS), var_name="output_type_id").assign(output_type="quantile"),
            "make their output_type sample",
            {"output_type": "sample"},
        ),
    ],
)
def test_the_suggested_edits_work(command, table, advice, mended):
    assert advice in transform(command, table, ACTUALS).stderr
    assert_the_sum(transform(command, table.assign(**mended), ACTUALS))


def test_percentiles_renamed_as_suggested_are_read(command):
    table = KEYS.assign(**{str(number): at(number / 100) for number in range(1, 61)})
    assert "name them like q1" in transform(command, table, ACTUALS).stderr
    assert_the_sum(
        transform(command, table.rename(columns=lambda name: "q" * name.isdecimal() + name), ACTUALS)
    )
