from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from densitypaths import Normal, SkewT, independent_scores
from densitypaths.dependence.estimators import ESTIMATORS, estimate
from densitypaths.dependence.record import TrackRecord
from densitypaths.evaluation.scores import SCORES
from densitypaths.marginals.base import pit_jump
from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.extensions.applications import compare_on_annual_forecasts
from densitypaths.replication.extensions.comparison import EvaluationSample, PerfectDependence
from densitypaths.replication.extensions.designs import design_named
from densitypaths.replication.extensions.settings import ComparisonDesign
from densitypaths.replication.extensions.simulated import iteration
from densitypaths.replication.extensions.tables import application_rows, auto_table, simulated_rows
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.monte_carlo.exercise import Schedule
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import stack


def settings_of(model, section, **changes):
    return model.model_validate(
        {key: value for key, value in (section | changes).items() if key in model.model_fields}
    )


def comparison_design(config, **changes):
    return settings_of(ComparisonDesign, config["extensions"], skewed_model=config["skewed_model"], **changes)


def densities_of(growth, config):
    data = Observations(list(map(str, growth.index)), {name: growth[name].to_numpy() for name in growth})
    return growth_densities(data, settings_of(GrowthDesign, config["growth_at_risk"]), "baseline")


@pytest.fixture
def process(paper_config):
    return Process(errors="normal", theta=0.7, **paper_config["process"])


@pytest.fixture
def growth():
    index = pd.period_range("1973Q1", "2015Q4", freq="Q")
    return pd.DataFrame(np.random.default_rng(0).normal(2, 2, (len(index), 2)), index, ["growth", "nfci"])


def test_population_matrices_match_long_simulations(process, paper_config):
    for entry in paper_config["extensions"]["designs"]:
        if entry["name"] in ("common_factor", "sparse_counts"):  # not forecast by regressions
            continue
        design = design_named(entry["name"], replace(process, theta=entry["thetas"][-1]))
        windows = np.lib.stride_tricks.sliding_window_view(
            design.simulate(150_000, np.random.default_rng(0)), 13
        )
        slopes = np.polyfit(windows[:, 0], windows[:, 1:], 1)[0]
        errors = windows[:, 1:] - windows[:, :1] * slopes
        np.testing.assert_allclose(
            np.corrcoef(errors.T), design.population_matrix(), atol=0.02, err_msg=design.name
        )


@pytest.mark.parametrize("name", ["common_factor", "sparse_counts"])
def test_the_designs_without_regressions_have_true_marginals_and_matrices(name, process, paper_config):
    design, settings = design_named(name, process), comparison_design(paper_config, name=name)
    (marginals, outcomes), _ = design.forecasts(Schedule.of(20, 4000, 10), settings, np.random.default_rng(0))
    low, high = pit_jump(marginals, outcomes)
    pits = np.random.default_rng(1).uniform(low, high)
    np.testing.assert_allclose(np.quantile(pits, [0.1, 0.5, 0.9]), [0.1, 0.5, 0.9], atol=0.025)
    fitted = estimate(TrackRecord.of(marginals, outcomes), "normal-scores")
    np.testing.assert_allclose(fitted.correlation, design.population_matrix(), atol=0.08)


@pytest.mark.parametrize(("name", "worst"), [("common_factor", "markov"), ("sparse_counts", "spearman")])
def test_the_table_gives_the_coverage_of_the_sum(name, worst, process, paper_config):
    settings = comparison_design(paper_config, name=name, t_r=[50], path_draws=64)
    table = simulated_rows(name, 0.7, [50], stack([iteration(process, settings, 7, n) for n in range(20)]))
    coverage = table.groupby("estimator")["sum_coverage"].first()
    assert coverage["auto"] > max(0.85, coverage[worst])
    assert 0.88 < coverage["population"] < 0.97


def test_the_comparison_ranks_spearman_auto_and_the_truth(process, paper_config):
    settings = comparison_design(paper_config, name="paper", t_r=[15, 200], draws=64, path_draws=64)
    arrays = stack([iteration(process, settings, 7, number) for number in range(40)])
    table = simulated_rows("paper", 0.7, settings.t_r, arrays)
    ratio = table[table["score"] == "qwcrps"].set_index(["t_r", "estimator"])["ratio"]
    assert ratio[15, "population"] == ratio[200, "population"] < 0.9
    assert ratio[15, "auto"] < ratio[15, "spearman"] > ratio[200, "spearman"]
    assert ratio[15, "perfect"] == ratio[200, "perfect"] > ratio[200, "spearman"]
    closed = auto_table(table).query("score == 'qwcrps' and t_r == 15")["gap_closed"].item()
    assert closed == pytest.approx(
        (ratio[15, "spearman"] - ratio[15, "auto"]) / (ratio[15, "spearman"] - ratio[15, "population"])
    )


@pytest.mark.parametrize(
    "marginals", [Normal([1, 0, 2], [1, 2, 4]), SkewT([1, 0, 2], [1, 2, 4], [-3, 0, 2], 6)]
)
def test_under_perfect_dependence_the_quantiles_of_a_sum_are_the_sums_of_the_quantiles(marginals):
    weights, levels = np.array([[0.2, 1, 0.5]]), [0.05, 0.5, 0.9]
    sample = EvaluationSample(marginals, np.zeros((1, 3)), weights, independent_scores(4, 8192, 0), 64)
    targets, paths = sample.forecast(PerfectDependence(3))
    np.testing.assert_allclose(targets.quantiles(levels), weights @ marginals.quantiles(levels), atol=0.01)
    assert (np.argsort(paths) == np.argsort(paths[0])).all()


def test_spearman_in_an_application_is_the_replication(growth, paper_config):
    settings = settings_of(AnnualScoring, paper_config["growth_at_risk"], draws=8192)
    densities = densities_of(growth, paper_config)
    rows = application_rows("growth", None, [compare_on_annual_forecasts(densities, settings, 1)], 20, 1)
    ours = rows[(rows["estimator"] == "spearman") & rows["score"].isin(SCORES)]["ratio"]
    np.testing.assert_allclose(
        ours, annual_tables(densities, settings, "baseline", 1)["summary"]["ratio"], atol=0.004
    )
    assert rows["estimator"].unique().tolist() == [*ESTIMATORS, "perfect"]


def test_no_estimator_looks_ahead_in_an_application(growth, paper_config):
    settings, changed = settings_of(AnnualScoring, paper_config["growth_at_risk"], draws=128), growth.copy()
    changed.loc["2009Q1":] *= -1
    before, after = (
        compare_on_annual_forecasts(densities_of(data, paper_config), settings, 1).losses
        for data in (growth, changed)
    )
    np.testing.assert_allclose(before[:, :, :7], after[:, :, :7], rtol=1e-5)
    assert not np.allclose(before[:, :, 7], after[:, :, 7])


def test_the_last_bits_of_the_outcomes_move_no_score():
    """Another processor rounds them differently, and `verify` must still pass there."""
    rng = np.random.default_rng(0)
    marginals, outcomes = Normal(np.zeros((20, 3)), 1.0), rng.normal(size=(20, 3))
    paths, targets = rng.normal(size=(20, 3, 64)), Normal(np.zeros((20, 1)), 1.0)
    exact, nudged = (
        EvaluationSample(marginals, values, np.ones((1, 3)), independent_scores(4, 64, 0), 64).losses(
            targets, paths
        )
        for values in (outcomes, np.nextafter(outcomes, np.inf))
    )
    np.testing.assert_allclose(exact, nudged, atol=1e-12)
