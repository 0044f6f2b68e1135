"""Files as people save them give the result of clean ones, and faulty ones give one message."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest


def dates(form):
    def rewrite(table):
        name = table.columns[0]
        periods = pd.PeriodIndex(table[name], freq="Q")
        return table.assign(**{name: periods.strftime(form) if isinstance(form, str) else form(periods)})

    return rewrite


def binary(method):
    def save(table):
        getattr(table, method)(content := io.BytesIO(), index=False)
        return content.getvalue()

    return save


def text(table, **options):
    return table.to_csv(index=False, **options)


SAVED = {
    "byte-order mark": lambda t: text(t).encode("utf-8-sig"),
    "utf-16 with tabs": lambda t: text(t, sep="\t", lineterminator="\r\n").encode("utf-16"),
    "code page and title": lambda t: ("Prévisions, année 2024\n\n" + text(t)).encode("cp1252"),
    "semicolons and decimal commas": lambda t: text(t, sep=";", decimal=","),
    "capitals and spaces": lambda t: text(t).upper().replace(",", " , "),
    "empty rows": lambda t: text(t).replace("\n", "\n\n,\n", 3),
    "any order": lambda t: t.sample(frac=1, random_state=0).iloc[:, ::-1],
    "2008:Q1": dates("%Y:Q%q"),
    "Q1 2008": dates("Q%q %Y"),
    "2008M03": dates("%YM%m"),
    "31/03/2008": dates("%d/%m/%Y"),
    "FRED": lambda t: (
        dates(lambda p: p.start_time)(t)
        if "origin" in t
        else dates(lambda p: p.start_time)(t).set_axis(["observation_date", "GDP"], axis=1)
    ),
    "excel": lambda t: binary("to_excel")(dates(lambda p: p.start_time)(t)),
    "parquet": binary("to_parquet"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_saved_file_gives_the_clean_files_result(run, tables, way):
    options = "--input growth --target annual-average"
    assert run(*tables, options).exit_code == 0
    clean = Path("out/quantiles.csv").read_bytes()
    done = run(*map(SAVED[way], tables), options + " --out saved")
    assert done.exit_code == 0, done.stderr
    assert Path("saved/quantiles.csv").read_bytes() == clean


def changed(table, row, column, value):
    table = table.astype({column: object})
    table.loc[row, column] = value
    return table


def normal(forecasts):
    return (
        forecasts.query("quantile == 0.5")
        .reset_index(drop=True)
        .rename(columns={"value": "mean", "quantile": "sd"})
    )


FAULTS = {
    "duplicate": (
        lambda f, a: (pd.concat([f, f[7:8]]), a),
        r"f.csv, row 802: duplicate row .*the first is f.csv, row 9",
    ),
    "duplicate actual": (
        lambda f, a: (f, pd.concat([a, a[3:4].assign(value=9)])),
        "a.csv, row 72: duplicate row for 2008Q2",
    ),
    "negative sd": (lambda f, a: (changed(normal(f), 3, "sd", -1), a), "f.csv, row 5: sd must be positive"),
    "text": (lambda f, a: (changed(f, 3, "value", "high"), a), "f.csv, row 5: value 'high' is not a number"),
    "empty cell": (lambda f, a: (changed(f, 3, "value", ""), a), "f.csv, row 5: value is missing"),
    "level": (lambda f, a: (changed(f, 3, "quantile", 1.5), a), "f.csv, row 5: quantile must lie between"),
    "level 75": (lambda f, a: (changed(f, 3, "quantile", 75), a), "f.csv, row 5: quantile must lie between"),
    "half a horizon": (
        lambda f, a: (changed(f, 3, "horizon", 1.5), a),
        "f.csv, row 5: horizon must be a whole",
    ),
    "date": (
        lambda f, a: (changed(f, 3, "origin", "2015Q5"), a),
        "f.csv, row 5: origin '2015Q5' is not a date",
    ),
    "day order": (
        lambda f, a: (f, "date,value\n01/02/2008,1\n01/02/2009,2\n"),
        "a.csv, row 2: .*day-first or month-first",
    ),
    "actuals start late": (
        lambda f, a: (f, a[40:]),
        "f.csv, row 2: .*do not cover it: a.csv runs from 2017Q3",
    ),
    "actuals end early": (
        lambda f, a: (f, a[:55]),
        r"f.csv, row \d+: .*do not cover it: a.csv runs .* to 2021Q1",
    ),
    "short history": (
        lambda f, a: (f[-200:], a),
        r"f.csv, row 182: .*needs 10 .* there are 6. Add 4 more, .*--ar1",
    ),
    "other frequency": (
        lambda f, a: (f, "date,value\n2008-01,1\n2008-02,2\n"),
        "f.csv, row 2: origin is a quarter, but a.csv",
    ),
    "two series": (
        lambda f, a: (pd.concat([f.assign(area="x"), f.assign(area="y")]), a),
        "row 802: .*--by area",
    ),
    "no densities": (lambda f, a: (f.rename(columns={"quantile": "kind"}), a), "f.csv: found no densities"),
    "quartile names": (
        lambda f, a: ("origin,horizon,q1,q2,q3\n2020Q1,1,1,2,3\n", a),
        "both sides of the median",
    ),
    "swapped files": (lambda f, a: (a, f), "f.csv: found no header"),
    "empty": (lambda f, a: ("", a), "f.csv: the file is empty"),
    "horizons": (
        lambda f, a: (pd.DataFrame({"origin": "2020Q1", "horizon": range(401), "mean": 0, "sd": 1}), a),
        "row 402: beyond the limit",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_gets_one_message_and_no_output(run, tables, fault):
    damage, message = FAULTS[fault]
    done = run(*damage(*tables))
    assert done.exit_code == 1 and done.stdout == ""
    lines = 3 if fault == "swapped files" else 1  # a heading, and a problem with each file
    assert len(done.stderr.splitlines()) == lines and re.search(message, done.stderr), done.stderr
    assert sorted(path.name for path in Path().iterdir()) == ["a.csv", "f.csv"]


@pytest.mark.parametrize("change", [lambda v: 100 * v, lambda v: v / 100, lambda v: 4 * v, lambda v: v + 100])
def test_other_units_are_warned_of(run, tables, change):
    forecasts, actuals = tables
    assert run(forecasts, actuals).stderr == ""
    assert "different units" in run(forecasts, actuals.assign(value=change(actuals["value"]))).stderr


def test_a_gap_in_the_actuals_is_reported_and_refused_where_the_target_needs_it(run, tables):
    forecasts, actuals = tables
    done = run(forecasts, changed(actuals, 68, "value", "."))
    assert done.exit_code == 0 and "no value for 2024Q3" in done.stderr
    done = run(forecasts, changed(actuals, 68, "value", "."), "--input growth --target annual-average")
    assert done.exit_code == 1 and "needs 2024Q3" in done.stderr


@pytest.mark.parametrize("seed", range(4))
def test_damaged_cells_give_a_result_or_our_own_error(run, tables, seed):
    rng = np.random.default_rng(seed)
    junk = [
        "",
        "0",
        "-1",
        "1e308",
        "-1e308",
        "inf",
        "nan",
        "x",
        "2008",
        "2262Q1",
        "1700Q1",
        "9999",
        "50%",
        '"',
        "1e-320",
    ]
    for _ in range(40):
        pair = [normal(tables[0]) if rng.random() < 0.5 else tables[0], tables[1]]
        which = int(rng.random() < 0.3)
        rows = rng.integers(len(pair[which]), size=rng.choice([1, 2000]))
        pair[which] = changed(pair[which], rows, rng.choice(pair[which].columns), rng.choice(junk))
        done = run(*pair, "--input growth --target annual-average " + rng.choice(["--exact", "--linear"]))
        if done.exit_code == 0:
            assert np.isfinite(pd.read_csv("out/quantiles.csv")["value"]).all()
        else:
            assert done.stderr.startswith("Error: ") and len(done.stderr.splitlines()) == 1
