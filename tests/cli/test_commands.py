import errno
import os
import shlex
from pathlib import Path

import click
import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import reported

import densitypaths as dp
from densitypaths.cli.reporting import reporting
from densitypaths.dependence.estimators import ESTIMATORS


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def test_transform_writes_what_python_returns(run, tables):
    done = run(
        *tables,
        "--input growth --target annual-average --plots --save-draws "
        "--below 0 --consecutive 2 --quantiles 0.33",
    )
    assert "2025" in done.stdout and "independent" in done.stdout
    assert names("out") == [
        "correlation.csv",
        "densities.png",
        "draws.csv",
        "fan.png",
        "paths.csv",
        "probabilities.csv",
        "quantiles.csv",
    ]
    result = dp.transform(
        dp.read_history(*tables), "annual-average", input="growth", draws=512, quantiles=[0.33]
    )
    written = pd.read_csv("out/quantiles.csv", dtype={"target": str})
    assert list(written) == ["origin", "target", "method", "quantile", "value", "first_period", "last_period"]
    pd.testing.assert_frame_equal(written, result.quantiles, check_dtype=False)
    np.testing.assert_allclose(pd.read_csv("out/draws.csv")["value"], result.draws["2025"])
    probabilities = pd.read_csv("out/probabilities.csv")
    assert probabilities["target"].tolist() == ["2025", "2025", "path", "path"]
    expected = (
        result.probability(below=0, over="2025"),
        result.probability(below=0, consecutive=2, over="path"),
    )
    np.testing.assert_allclose(probabilities["probability"], np.ravel(expected))
    assert "left from an earlier run: densities.png, draws.csv" in run(*tables).stderr


@pytest.mark.parametrize("name", ESTIMATORS)
def test_every_estimator_widens_the_sum(run, tables, name):
    assert name in run(*tables, f"--target sum --dependence {name}").stdout
    quantiles = pd.read_csv("out/quantiles.csv")
    assert np.ptp(reported(quantiles)) > 1.1 * np.ptp(reported(quantiles, method="independent"))


@pytest.mark.parametrize(
    "layout", [{}, {"index": False}, {"index": False, "header": False}, {"sep": ";", "decimal": ","}]
)
def test_the_written_matrix_can_be_given_back(run, tables, layout):
    run(*tables)
    pd.read_csv("out/correlation.csv", index_col=0).to_csv("matrix.csv", **layout)
    assert run(tables[0][-20:], tables[1], "--target sum --correlation matrix.csv --out given").exit_code == 0
    pd.testing.assert_frame_equal(pd.read_csv("given/quantiles.csv"), pd.read_csv("out/quantiles.csv"))


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.eye(3), "is 3 by 3, but there are 4 horizons"),
        (np.tril(np.ones((4, 4))), "horizons 1 and 2, 0, differs from the entry across"),
        (np.where(np.eye(4), 1, -0.9), "contradict"),
        (np.where(np.eye(4), 1, 1.2), "not between -1 and 1"),
    ],
)
def test_a_wrong_matrix_is_refused(run, tables, matrix, cause):
    pd.DataFrame(matrix).to_csv("matrix.csv")
    message = run(*tables, "--target sum --correlation matrix.csv").stderr
    assert "matrix.csv" in message and cause in message


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "either --target or --weights"),
        ("--target annual-average", "--input"),
        ("--target annual-average --input yoy --exact", "--exact needs"),
        ("--target annual-average --input growth --horizons 1:2", "No year ends"),
        ("--weights 1,2", "each of the 4 horizons"),
        ("--weights a,b", "not written like"),
        ("--target sum --origin 1990Q1", "origins run from 2015Q1 to 2024Q4"),
        ("--target sum --origin 2020", "not one quarter"),
        ("--target sum --draws 1000001", "limit of 1,000,000"),
        ("--target sum --seed -1", "seed"),
        ("--target sum --ar1 1.5", "between -1 and 1"),
        ("--target sum --ar1 0.5 --dependence markov", "one of"),
        ("--target sum --given 9=1", "horizon from 1 to 4"),
        ("--target sum --given 1=1 --dependence schaake", "cannot take given"),
        ("--target sum --given 1=-99 --tails linear", "no probability"),
        ("--below 0 --consecutive 5", "between 1 and 4"),
        ("--target sum --select area=x", "no column 'area'"),
        ("--target sum --by area", "no column 'area'"),
        ("--target sum --out a.csv", "a.csv: cannot be written"),
    ],
)
def test_a_wrong_option_is_refused(run, tables, options, cause):
    done = run(*tables, options)
    assert done.exit_code != 0 and cause in done.stderr
    assert names(".") == ["a.csv", "f.csv"]


def test_a_full_disk_leaves_the_earlier_results_whole(run, tables, monkeypatch):
    run(*tables)
    before = {path: path.read_bytes() for path in Path("out").iterdir()}

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_bytes = Path.write_bytes
    monkeypatch.setattr(
        Path, "write_bytes", lambda path, data: (full if path.suffix == ".png" else write_bytes)(path, data)
    )
    assert "No space left" in run(*tables, "--target mean --plots").stderr
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


@pytest.mark.parametrize("locked", ["quantiles.csv", "correlation.csv", "probabilities.csv"])
@pytest.mark.parametrize("failure", [PermissionError(errno.EACCES, "Access is denied"), KeyboardInterrupt()])
def test_a_locked_file_is_named_and_leaves_the_earlier_results_whole(
    run, tables, monkeypatch, locked, failure
):
    """Windows refuses to rename or replace a file that is open in Excel."""
    run(*tables, "--target sum --below 0")
    before = {path: path.read_bytes() for path in Path("out").iterdir()}
    replace = Path.replace

    def replace_unless_locked(source, destination):
        if Path("out", locked) in (source, destination):
            raise failure
        return replace(source, destination)

    monkeypatch.setattr(Path, "replace", replace_unless_locked)
    done = run(*tables, "--target mean --ar1 0.5 --below 0 --save-draws")
    assert done.exit_code == 1
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before
    if isinstance(failure, PermissionError):
        assert f"{Path('out', locked)}: cannot be replaced" in done.stderr and "Excel" in done.stderr


def test_earlier_results_that_cannot_be_put_back_are_kept_and_named(run, tables, monkeypatch):
    run(*tables)
    before, replace = Path("out/quantiles.csv").read_bytes(), Path.replace

    def replace_unless_into_the_folder(source, destination):
        if destination.parent == Path("out"):
            raise OSError(errno.EIO, "Input/output error")
        return replace(source, destination)

    monkeypatch.setattr(Path, "replace", replace_unless_into_the_folder)
    message = run(*tables, "--target mean").stderr
    backups = Path(message.partition("earlier versions are in ")[2].rstrip(".\n"))
    assert (backups / "quantiles.csv").read_bytes() == before


@pytest.mark.parametrize("folder", ["demo", "my demo", "R&D", "Anna's"])
def test_the_example_suggests_a_command_that_cmd_and_a_posix_shell_both_take(command, folder):
    suggested = command("example", folder).stdout.splitlines()[-1]
    quote = "" if folder == "demo" else '"'
    assert f" {quote}{folder}/forecasts.csv{quote} --actuals {quote}{folder}/actuals.csv{quote} " in suggested
    assert shlex.split(suggested)[2] == f"{folder}/forecasts.csv"


@pytest.mark.skipif(os.name == "nt", reason="cmd.exe does not expand $")
def test_a_name_that_a_shell_would_expand_is_quoted_safely(command):
    assert "'$HOME/forecasts.csv'" in command("example", "$HOME").stdout


def test_the_command_gives_its_version(command):
    assert command("--version").stdout == f"densitypaths, version {dp.__version__}\n"


def test_an_error_that_lists_problems_keeps_one_to_a_line():
    with pytest.raises(click.ClickException) as caught, reporting():
        raise dp.InputError("Two problems:\n(1) the cell 'a\nb'\n(2) another")
    assert caught.value.message.splitlines() == ["Two problems:", "(1) the cell 'a b'", "(2) another"]


def test_no_input_is_overwritten(run, command, tables):
    run(*tables)
    assert "is an input" in run(*tables, "--target sum --correlation out/correlation.csv").stderr
    assert command("example", "demo").exit_code == command("example", "demo").exit_code == 0
    assert set(pd.read_csv("demo/actuals.csv")["series"]) == {"simulated growth"}
    Path("demo/actuals.csv").write_text("mine")
    assert "would be overwritten" in command("example", "demo").stderr
    assert Path("demo/actuals.csv").read_text() == "mine"


def test_labels_stay_text(run, tables):
    labels = ["=SUM(A1)", "<script>alert(1)</script>", r"../$\frac$ x", "x y", "x/y", "\x1b[2J"]
    forecasts = pd.concat([tables[0].assign(area=label) for label in labels])
    done = run(forecasts, tables[1], "--target sum --by area --plots --cores 1")
    assert done.exit_code == 0 and "\x1b" not in done.output
    assert set(pd.read_csv("out/quantiles.csv")["series"]) == {"'=SUM(A1)", *labels[1:]}
    assert len(list(Path("out").glob("fan-*.png"))) == len(labels) and names(".") == ["a.csv", "f.csv", "out"]
    run(forecasts[:1600], tables[1], "--target sum --by area --cores 1", "evaluate")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "<script" not in page and "&lt;script&gt;alert(1)" in page and page.count('<svg class="pits"') == 2


@pytest.mark.parametrize(
    "options", ["--target yoy --input growth", "--target min --lower-bound 50", "--target sum --horizons 2:2"]
)
def test_figures_cope_with_many_targets_a_point_mass_and_one_horizon(run, tables, options):
    for name, extra in (("transform", " --plots"), ("evaluate", "")):
        done = run(*tables, options + extra, name)
        assert done.exit_code == 0 and "encountered" not in done.stderr, done.stderr
    assert {"fan.png", "densities.png", "report.html"} <= set(names("out"))
