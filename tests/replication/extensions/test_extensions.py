import numpy as np
import pandas as pd
import pytest

from densitypaths.dependence.estimators import ESTIMATORS
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.extensions.applications import annual_contest
from densitypaths.replication.extensions.designs import Design
from densitypaths.replication.extensions.simulated import iteration
from densitypaths.replication.extensions.tables import application_rows, goals, simulated_rows
from densitypaths.replication.growth_at_risk.densities import growth_history
from densitypaths.replication.iterations import stack
from densitypaths.replication.monte_carlo.process import Process


@pytest.fixture
def process(paper_config):
    return Process(errors="normal", theta=0.7, **paper_config["process"])


@pytest.fixture
def growth():
    index = pd.period_range("1973Q1", "2015Q4", freq="Q")
    return pd.DataFrame(np.random.default_rng(0).normal(2, 2, (len(index), 2)), index, ["growth", "nfci"])


def test_population_matrices_match_long_simulations(process, paper_config):
    for entry in paper_config["extensions"]["designs"]:
        design = Design(entry["name"], entry["thetas"][-1], process)
        windows = np.lib.stride_tricks.sliding_window_view(
            design.simulate(150_000, np.random.default_rng(0)), 13
        )
        slopes = np.polyfit(windows[:, 0], windows[:, 1:], 1)[0]
        errors = windows[:, 1:] - windows[:, :1] * slopes
        np.testing.assert_allclose(
            np.corrcoef(errors.T), design.population_matrix(), atol=0.02, err_msg=design.name
        )


def test_the_contest_ranks_spearman_auto_and_the_truth(process, paper_config):
    settings = paper_config["extensions"] | {"name": "paper", "t_r": [15, 200]}
    arrays = stack([iteration(process, settings, 7, number) for number in range(40)])
    table = simulated_rows("paper", 0.7, settings["t_r"], arrays)
    ratio = table[table["score"] == "qwcrps"].set_index(["t_r", "estimator"])["ratio"]
    assert ratio[15, "population"] == ratio[200, "population"] < 0.9
    assert ratio[15, "auto"] < ratio[15, "spearman"] > ratio[200, "spearman"]
    closed = goals(table).query("score == 'qwcrps' and t_r == 15")["gap_closed"].item()
    assert closed == pytest.approx(
        (ratio[15, "spearman"] - ratio[15, "auto"]) / (ratio[15, "spearman"] - ratio[15, "population"])
    )


def test_spearman_in_an_application_is_the_replication(growth, paper_config):
    settings = paper_config["growth_at_risk"] | {"draws": 8192}
    history = growth_history(growth, settings, "baseline")
    rows = application_rows("growth", None, [annual_contest(history, settings, 1)], 20, 1)
    ours = rows[(rows["estimator"] == "spearman") & rows["score"].isin(SCORES)]["ratio"]
    np.testing.assert_allclose(
        ours, annual_tables(history, None, settings, 1)["summary"]["ratio"], atol=0.004
    )
    assert rows["estimator"].unique().tolist() == list(ESTIMATORS)


def test_no_estimator_looks_ahead_in_an_application(growth, paper_config):
    settings, changed = paper_config["growth_at_risk"] | {"draws": 128}, growth.copy()
    changed.loc["2009Q1":] *= -1
    before, after = (
        annual_contest(growth_history(data, settings, "baseline"), settings, 1).losses
        for data in (growth, changed)
    )
    np.testing.assert_allclose(before[:, :, :7], after[:, :, :7], rtol=1e-5)
    assert not np.allclose(before[:, :, 7], after[:, :, 7])
