import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from scipy import stats
from scipy.linalg import toeplitz
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

from densitypaths.replication.extensions import processes
from densitypaths.replication.extensions.coverage import (
    GAUSSIAN_ESTIMATORS,
    compare_estimators,
    coverage_table,
    exact_record,
    expected_crps,
    iteration,
)
from densitypaths.replication.extensions.report import render_extensions
from densitypaths.replication.extensions.settings import CoverageDesign, ExtensionSettings
from densitypaths.replication.running.iterations import stack


@pytest.fixture(scope="module")
def table():
    return coverage_table(stack([iteration(CoverageDesign(), 7, number) for number in range(20)]))


def test_auto_covers_and_the_range_holds_on_random_processes(table):
    auto, truth = (table[table["estimator"] == name].set_index("family") for name in ("auto", "population"))
    assert list(auto.index) == [*processes.FAMILIES, "all"] and auto.loc["all", "processes"] == 120
    assert 0.87 < auto.loc["all", "coverage"] < 0.92 and auto["minus_spearman"].min() > -0.03
    assert auto.loc["all", "range_holds"] >= 0.8
    np.testing.assert_allclose(truth["coverage"], 0.9)
    assert truth.loc["all", "warned"] <= 0.05 and (truth["crps_ratio"] < auto["crps_ratio"]).all()
    markov = table.query("estimator == 'markov' and family == 'smoothing'").iloc[0]
    assert markov["coverage"] < 0.85 and markov["warned"] > 0.1


def test_the_closed_forms_match_simulated_outcomes():
    rng, loadings = np.random.default_rng(0), np.tril(toeplitz(np.r_[1, np.full(11, 0.2)]))
    record, future = exact_record(loadings, 60, 3, rng), exact_record(loadings, 40_000, 12, rng)
    sds, sums = np.linalg.norm(loadings, axis=1), future.errors.sum(axis=1)
    stated = np.sqrt(sds @ stats.spearmanr(record.pits).statistic @ sds)
    judged = compare_estimators(record, loadings @ loadings.T)["coverage"][
        GAUSSIAN_ESTIMATORS.index("spearman")
    ]
    assert judged == pytest.approx(np.mean(np.abs(sums) < stats.norm.ppf(0.95) * stated), abs=0.005)
    first, second = rng.normal(0, 3, (2, len(sums)))
    crps = np.abs(first - sums).mean() - np.abs(first - second).mean() / 2
    assert expected_crps(np.float64(3), sums.std()) == pytest.approx(crps, rel=0.02)


def test_holts_responses_are_those_of_statsmodels():
    responses = processes.smoothing_with_trend(9, np.random.default_rng(3))
    steps = np.diff(responses[1:])
    damping = steps[1] / steps[0]
    trend_weight = steps[0] / damping**2
    model = ETSModel(np.sin(np.arange(20.0)), trend="add", damped_trend=True)
    fitted = model.smooth([responses[1] - trend_weight * damping, trend_weight, damping, 0, 0])
    shocked, calm = (fitted.simulate(9, random_errors=size * np.eye(9)[:, :1]) for size in (1, 0))
    np.testing.assert_allclose(shocked - calm, responses)


def test_the_page_shows_the_coverage(table, tmp_path):
    table.to_csv(tmp_path / "coverage.csv", index=False)
    for name in ("auto.csv", "estimators.csv"):
        pd.DataFrame({"score": ["qwcrps"], "ratio": [0.9]}).to_csv(tmp_path / name, index=False)
    (tmp_path / "figure.png").touch()
    page = render_extensions(tmp_path, tmp_path / "figure.png", "", [])
    shown = page[page.index("Coverage on processes") : page.index("by QW-CRPS")]
    assert f"<td>{table['coverage'][0]:.3f}</td>" in shown


def test_stored_settings_need_no_coverage_key_and_limits_come_in_order(paper_config):
    stored = {key: value for key, value in paper_config["extensions"].items() if key != "coverage"}
    assert ExtensionSettings.model_validate(stored).coverage.horizons == [4, 72]
    with pytest.raises(ValidationError, match="the minimum first and then the maximum"):
        CoverageDesign(origins=[200, 30])
