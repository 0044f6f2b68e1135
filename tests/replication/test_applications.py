from collections import Counter

import numpy as np
import pandas as pd
import pytest

from densitypaths import InputError
from densitypaths.evaluation.scores import LEVELS
from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.bivariate.systems import draw_pairs, monthly_forecasts, quarterly_forecasts
from densitypaths.replication.growth_at_risk.densities import growth_history
from densitypaths.replication.inflation_at_risk.densities import inflation_history
from densitypaths.targets import average_growth_weights


def random_levels(columns, start, end, frequency):
    index = pd.period_range(start, end, freq=frequency)
    steps = np.random.default_rng(0).normal(0.003, 0.01, (len(index), len(columns)))
    return pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), index, columns)


def changed_after(data, origin):
    changed, later = data.copy(), data.index > pd.Period(origin)
    changed.loc[later] *= np.random.default_rng(1).uniform(0.8, 1.2, changed.loc[later].shape)
    return changed


def assert_same_through(year, before, after):
    for name, columns in (("forecasts", ["q05", "q50", "q95"]), ("matrices", ["correlation"])):
        known = before[name]["year"] <= year
        following = before[name]["year"] == year + 1
        assert known.any()
        np.testing.assert_allclose(
            before[name].loc[known, columns], after[name].loc[known, columns], rtol=1e-12
        )
        assert not np.allclose(before[name].loc[following, columns], after[name].loc[following, columns])


@pytest.fixture
def growth_data():
    index = pd.period_range("1973Q1", "2015Q4", freq="Q")
    return pd.DataFrame(np.random.default_rng(0).normal(2, 2, (len(index), 2)), index, ["growth", "nfci"])


@pytest.mark.parametrize("variant", ["baseline", "average", "average_as_qoq"])
def test_growth_at_risk_does_not_look_ahead(variant, growth_data, paper_config):
    settings = paper_config["growth_at_risk"] | {"draws": 256}
    before, after = (
        annual_tables(growth_history(data, settings, variant), None, settings, 1)
        for data in (growth_data, changed_after(growth_data, "2007Q4"))
    )
    assert_same_through(2008, before, after)
    assert before["forecasts"]["year"].unique().tolist() == list(range(2002, 2016))


@pytest.mark.parametrize("variant", ["baseline", "average"])
def test_growth_weights_give_the_change_in_the_annual_mean_level(variant, growth_data, paper_config):
    history = growth_history(growth_data, paper_config["growth_at_risk"], variant)
    level = (growth_data["growth"] / 4).cumsum()
    row = history.origins.get_loc("2007Q4")
    exact = level["2008"].mean() - level["2007"].mean()
    assert history.realised[row] == pytest.approx(exact)
    assert history.observed[row] + history.outcomes[row] @ history.weights == pytest.approx(exact)


@pytest.fixture
def inflation(paper_config):
    small = {"first_origin": "1980-12", "last_origin": "1985-12", "first_year": 1984, "window": 60}
    settings = (
        paper_config["inflation_at_risk"] | small | {"name": "test", "draws": 256, "penalty_simulations": 50}
    )
    data = random_levels(["CPIAUCSL", "A", "B", "LATE"], "1970-01", "1986-12", "M")
    data.loc[:"1979-12", "LATE"] = np.nan
    return data, pd.Series({"CPIAUCSL": 5, "A": 5, "B": 4, "LATE": 1}), settings


def test_inflation_at_risk_does_not_look_ahead(inflation):
    data, codes, settings = inflation
    before, after = (
        annual_tables(inflation_history(levels, codes, settings, 1)[0], 25, settings, 1)
        for levels in (data, changed_after(data, "1984-12"))
    )
    assert_same_through(1985, before, after)


def test_inflation_target_and_predictor_entry(inflation):
    data, codes, settings = inflation
    history, usage = inflation_history(data, codes, settings, 1)
    monthly = 100 * np.log(data["CPIAUCSL"]).diff()
    # The paper's route through monthly rates is the mean of the twelve year-on-year rates.
    assert history.realised[-1] == pytest.approx(monthly["1985-02":"1986-12"] @ average_growth_weights(12))
    # LATE has its first sixty months at 1984-12, which serve origins from 1985-01.
    assert usage.set_index("series")["origins"].to_dict() == {"CPIAUCSL": 61, "A": 61, "B": 61, "LATE": 12}


@pytest.mark.parametrize("origin_month", ["last", "first"])
def test_bivariate_target_and_no_look_ahead(origin_month, paper_config):
    levels, codes = random_levels(["A", "B"], "1970-01", "2019-12", "M"), pd.Series({"A": 5, "B": 6})
    origin = "2009-12" if origin_month == "last" else "2010-01"
    variant = {"origin_month": origin_month, "t_r": 120}
    before, after = (
        [
            quarterly_forecasts(densities, outcomes, 120, variant)
            for *_, densities, outcomes in monthly_forecasts(
                data, codes, "1974-01", paper_config["bivariate"]
            )
        ]
        for data in (levels, changed_after(levels, origin))
    )
    assert len(before) == 4
    for (forecasts, _, matrices), (other_forecasts, _, other_matrices) in zip(before, after, strict=True):
        np.testing.assert_array_equal(matrices[:21], other_matrices[:21])
        assert not np.allclose(matrices[21], other_matrices[21])
        for one, other in zip(forecasts, other_forecasts, strict=True):
            np.testing.assert_allclose(one[:21].quantiles(LEVELS), other[:21].quantiles(LEVELS), atol=1e-13)
    log_level, realised = np.log(levels["A"]), before[0][1]
    assert realised[20, 1] == pytest.approx(log_level["2010-04":"2010-06"].mean() - log_level[origin])
    assert np.isfinite(realised).sum(axis=0).tolist() == [60, 59, 58, 57]


def test_pairs_repeat_only_when_a_pairing_runs_out():
    sizes = {1: 19, 2: 26, 3: 4, 4: 16, 5: 35}
    groups = pd.Series({f"{group}-{i}": group for group, size in sizes.items() for i in range(size)})
    pairs = draw_pairs(groups, 65, seed=1)
    assert set(Counter((groups[a], groups[b]) for a, b in pairs).values()) == {65}
    assert (len(pairs), len(set(pairs))) == (650, 649)


def test_a_period_outside_the_data_is_refused_by_name(growth_data, paper_config):
    with pytest.raises(InputError, match="first_origin is 2030Q1, but the data run from 1973Q1 to 2015Q4"):
        growth_history(growth_data, paper_config["growth_at_risk"] | {"first_origin": "2030Q1"}, "baseline")
