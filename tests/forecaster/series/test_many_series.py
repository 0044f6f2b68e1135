import io
import os
import signal
import sys
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import as_quantiles, simulate

import densitypaths as dp
from densitypaths.forecaster.remarks import Remark
from densitypaths.forecaster.series.messages import warn_for_all_series
from densitypaths.forecaster.series.workers import Workers

AREAS = ["01", "02", "03"]


@pytest.fixture
def areas():
    """Three series, each with its own forecasts and outcomes."""
    pairs = {area: simulate(30, seed=seed) for seed, area in enumerate(AREAS)}
    forecasts = pd.concat([as_quantiles(pair[0]).assign(area=area) for area, pair in pairs.items()])
    return forecasts.round(5), pd.concat([pair[1].assign(area=area) for area, pair in pairs.items()]).round(5)


def written(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def shortened(forecasts, area="02"):
    return forecasts[(forecasts["area"] != area) | (forecasts["origin"] > "2024")]


def test_python_writes_what_the_command_does_on_any_cores(run, areas):
    for cores in (1, 2):
        assert run(*areas, f"--target sum --by area --plots --cores {cores} --out on{cores}").exit_code == 0
    results = dp.read_histories(*areas, by="area").apply(dp.transform, "sum", draws=512)
    dp.write_results(results, "python")
    assert written("on1") == written("on2") == written("python") and "fan-03.png" in written("on1")
    assert (
        results.table("quantiles").to_csv(index=False, lineterminator="\n")
        == Path("on1/quantiles.csv").read_text()
    )
    assert list(results.table("correlation"))[:2] == ["series", "horizon"]
    with pytest.raises(dp.InputError, match="Transformation has no table called 'scores'"):
        results.table("scores")


def test_backtests_do_not_depend_on_the_cores(run, areas):
    for cores in (1, 2):
        assert (
            run(*areas, f"--target sum --by area --cores {cores} --out on{cores}", "evaluate").exit_code == 0
        )
    dp.write_results(dp.read_histories(*areas, by="area").apply(dp.evaluate, "sum", draws=512), "python")
    assert written("on1") == written("on2")
    assert written("python")["scores.csv"] == written("on1")["scores.csv"]


def test_fresh_processes_take_a_lambda_and_give_the_same_answers(areas):
    answers = []
    for cores in (1, 2):
        histories = dp.read_histories(
            shortened(areas[0]), areas[1], by="area", cores=cores, skip_failing=True
        )
        with pytest.warns(dp.DensityPathsWarning, match="'02': skipped"):
            results = histories.apply(dp.transform, lambda path: path[-1] - path[0], draws=128)
        answers.append((results.table("draws").to_csv(), results.skipped))
    assert answers[0] == answers[1] and list(answers[0][1]) == ["02"]


def test_each_series_has_its_own_draws_whatever_the_others_are(tables):
    def paths(labels, seed=0):
        forecasts = pd.concat([tables[0][-20:].assign(area=label) for label in labels])
        histories = dp.read_histories(forecasts, by="area")
        return {
            name: dp.transform(h, "sum", ar1=0.8, draws=4096, seed=seed).paths
            for name, h in histories.items()
        }

    together = paths("abcd")
    for method in ("copula", "independent"):
        ranks = (
            pd.concat([frame.loc[method] for frame in together.values()], axis=1).corr("spearman").to_numpy()
        )
        same_series = np.kron(np.eye(4), np.ones((4, 4))) > 0
        assert np.abs(ranks[~same_series]).max() < 4 / np.sqrt(4096)
    pd.testing.assert_frame_equal(paths("c")["c"], together["c"])
    assert not np.isin(paths("c", seed=1)["c"], together["c"]).all()


def test_each_series_and_seed_of_a_backtest_has_its_own_random_numbers():
    """The forecasts never change, so an origin's quantiles depend on its random numbers alone."""
    forecasts, actuals = simulate(14)
    forecasts = pd.concat([forecasts.assign(mean=0.5, sd=1, model=name) for name in "ab"])
    histories = dp.read_histories(forecasts, actuals, by="model")
    alone = dp.read_history(forecasts, actuals, select={"model": "a"})

    def medians(history, seed):
        return dp.evaluate(history, "sum", ar1=0.5, draws=128, seed=seed).records["q50"].dropna().tolist()

    runs = [medians(history, seed) for history in (alone, *histories.values()) for seed in (0, 1)]
    assert len(np.unique(runs)) == np.size(runs)
    assert medians(histories["b"], 1) == runs[-1]


def many_histories(count):
    horizons = pd.DataFrame({"origin": "2024Q4", "horizon": range(1, 9), "mean": 1, "sd": 1})
    return dp.read_histories(pd.concat(horizons.assign(item=f"i{n}") for n in range(count)), by="item")


def test_results_do_not_keep_their_paths_but_give_the_same_ones_again():
    histories = many_histories(12)
    weights = np.arange(8.0)
    first_paths = dp.transform(histories["i0"], weights, ar1=0.5).paths
    tracemalloc.start()
    results = histories.apply(dp.transform, weights, ar1=0.5)
    chances = [result.probability(below=28, over="weighted")["copula"] for result in results.values()]
    kept_bytes = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert kept_bytes < 3 * first_paths.to_numpy().nbytes and np.allclose(chances, 0.5, atol=0.01)

    weights[:] = 0  # the user's own array
    pd.testing.assert_frame_equal(results["i0"].paths, first_paths)
    np.testing.assert_allclose(results["i1"].draws["weighted"], results["i1"].paths @ np.arange(8.0))


def test_a_function_is_not_called_again_when_the_paths_are_redrawn():
    position = [0]
    results = many_histories(2).apply(dp.transform, lambda path: path[position[0]], ar1=0.5, draws=128)
    position[0] = 1
    np.testing.assert_array_equal(results["i0"].draws["function"], results["i0"].paths["2025Q1"])


@pytest.mark.parametrize("cores", [1, 2])
def test_a_failing_series_is_skipped_on_request(run, areas, cores):
    files, options = (shortened(areas[0]), areas[1]), f"--target sum --by area --cores {cores}"
    refusal = run(*files, options).stderr
    assert "Series '02'" in refusal and "--ar1" in refusal and not Path("out").exists()
    advised = refusal.split()[-1].rstrip(".")
    done = run(*files, f"{options} {advised}")
    assert done.exit_code == 0 and "Series '02': skipped" in done.stderr
    assert set(pd.read_csv("out/quantiles.csv", dtype=str)["series"]) == {"01", "03"}
    [(series, reason)] = pd.read_csv("out/skipped.csv", dtype=str).to_numpy()
    assert series == "02" and "too little history" in reason
    assert "left from an earlier run: skipped.csv" in run(*areas, options).stderr


def test_the_backtests_page_lists_a_skipped_series(run, areas):
    run(shortened(areas[0]), areas[1], "--target sum --by area --skip-failing --cores 1", "evaluate")
    assert "02&#39;: skipped" in Path("out/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--by area --given 9=1", "Every series fails"),
        ("--by area --given 9=1 --skip-failing", "Every series fails"),
        ("--by area --cores 0", "--cores must be"),
        ("--select area=01 --skip-failing", "needs --by"),
    ],
)
def test_skipping_is_not_advised_where_it_would_not_help(run, areas, options, cause):
    done = run(*areas, f"--target sum {options}")
    assert done.exit_code == 1 and cause in done.stderr and "use --skip-failing" not in done.stderr


def test_a_series_with_an_older_origin_is_named(run, areas):
    forecasts = areas[0].query("area != '02' or origin < '2024Q3'")
    with pytest.warns(dp.DensityPathsWarning, match="latest origin is 2024Q4.*'02' at 2024Q2"):
        dp.read_histories(forecasts, areas[1], by="area")
    assert "'02' at 2024Q2" in run(forecasts, areas[1], "--target sum --by area --cores 1").stderr
    assert "latest" not in run(forecasts, areas[1], "--target sum --by area --cores 1 --origin 2024Q1").stderr
    with warnings.catch_warnings(action="error"):
        dp.read_histories(*areas, by="area")


def test_like_warnings_are_merged_and_each_is_kept_in_a_file(run, areas):
    gaps = {("01", "2020Q1"), ("02", "2021Q3"), ("03", "2019Q2")}
    actuals = areas[1][[pair not in gaps for pair in zip(areas[1]["area"], areas[1]["date"], strict=True)]]
    [line] = [
        line
        for line in run(areas[0], actuals, "--target sum --by area").stderr.splitlines()
        if "no value" in line
    ]
    assert line.startswith("Warning: All 3 series, for example '01': ") and "2020Q1" in line
    kept = pd.read_csv("out/warnings.csv", dtype=str).to_numpy()
    assert all(any(series == area and date in message for series, message in kept) for area, date in gaps)


def test_unlike_warnings_stay_apart():
    said = [(f"s{n}", "The matrix was repaired.") for n in range(10)] + [("s1", "3 PITs are left out.")]
    with pytest.warns(UserWarning) as caught:
        warn_for_all_series([Remark(*pair, UserWarning) for pair in said], 20)
    assert [str(warning.message) for warning in caught] == [
        "Series 's0', 's1', 's2', 's3', 's4', 's5', 's6', 's7' and 2 more: The matrix was repaired.",
        "Series 's1': 3 PITs are left out.",
    ]


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_is_shown_on_a_terminal_only(monkeypatch, is_terminal):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    assert list(Workers().run([partial(abs, -n) for n in range(3)])) == [0, 1, 2]
    assert ("1/3" in stream.getvalue()) == is_terminal


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_a_killed_worker_is_an_error_and_no_hang():
    tests = os.getpid()

    def die():
        assert os.getpid() != tests
        os.kill(os.getpid(), signal.SIGKILL)

    with pytest.raises(dp.DensityPathsError, match="lack of memory"):
        list(Workers(2, may_fork=True).run([die, die]))


@pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")
def test_outcomes_without_labels_serve_models_quietly_but_not_places(areas):
    forecasts, actuals = areas
    wide = actuals.pivot(index="date", columns="area", values="value").reset_index()
    alike = pd.concat([forecasts.query("area == '01'").assign(area=area) for area in AREAS])
    for shared, column in (
        (wide[["date", "01"]], None),
        (wide[["date", "01"]].rename(columns={"01": "value"}), None),
        (wide, "01"),
    ):
        with pytest.warns(dp.DensityPathsWarning, match="the same outcomes serve '01', '02', '03'"):
            dp.read_histories(alike, shared, by="area", actuals_column=column)
    dp.read_histories(forecasts, wide, by="area")
    dp.read_histories(alike.rename(columns={"area": "model_id"}), wide[["date", "01"]], by="model_id")


def test_labels_that_differ_only_in_case_are_pointed_out():
    forecasts = pd.DataFrame({"area": ["US", "us"], "origin": "2024Q4", "horizon": 1, "mean": 0, "sd": 1})
    with pytest.warns(dp.DensityPathsWarning, match="row 2: 'us' and 'US' differ only in case"):
        assert len(dp.read_histories(forecasts, by="area")) == 2


def test_a_horizon_or_a_parameter_does_not_pick_a_column_of_outcomes():
    forecasts = pd.DataFrame({"area": "US", "origin": "2024Q4", "horizon": [1, 2], "mean": 2, "sd": 1})
    actuals = pd.DataFrame({"date": ["2024Q4"], "01": 5, "03": 6})
    with pytest.raises(dp.InputError, match="which column holds the outcomes"):
        dp.read_history(forecasts, actuals)
