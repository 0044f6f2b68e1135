from collections import Counter

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from densitypaths import InputError
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.scores import LEVELS, quantile_score
from densitypaths.marginals.normal import Normal
from densitypaths.models.lasso_penalty import l1qr_levels
from densitypaths.models.quantile import lasso_qr
from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.bivariate.chunks import forecast_pairs
from densitypaths.replication.bivariate.diagnosis import diagnosis_table, widths_table
from densitypaths.replication.bivariate.forecasts import monthly_forecasts, quarterly_forecasts
from densitypaths.replication.bivariate.pairs import SeriesFacts, draw_pairs
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.bivariate.tables import intervals_table, summary_table, systems_table
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.growth_at_risk.correlations import kendall
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.inflation_at_risk.densities import inflation_densities, inflation_tables
from densitypaths.replication.inflation_at_risk.regressions import quantile_forecasts
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import join_files
from densitypaths.replication.running.iterations import generator
from densitypaths.targets import average_growth_weights

SERIES = {"A": SeriesFacts(5, 1), "S&P: indust, all": SeriesFacts(6, 2), "C": SeriesFacts(2, 3)}
PAIR = tuple(SERIES)[:2]
CODES = {"CPIAUCSL": 5, "A": 5, "B": 4, "LATE": 1, "ABSENT": 5}
INFLATION_READINGS = [{}, {"inside_window": True}, {"inside_window": True, "penalty_rule": "l1qr"}]


def settings(model, section, **changes):
    return model.model_validate({key: section[key] for key in model.model_fields if key in section} | changes)


def observations(table):
    return Observations(list(table.index.astype(str)), {name: table[name].to_numpy() for name in table})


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


def growth_tables(data, config, variant):
    section = config["growth_at_risk"]
    densities = growth_densities(observations(data), settings(GrowthDesign, section), variant)
    return annual_tables(densities, settings(AnnualScoring, section, draws=256), variant, 1)


@pytest.mark.parametrize("variant", ["baseline", "average", "average_as_qoq"])
def test_growth_at_risk_does_not_look_ahead(variant, growth_data, paper_config):
    before, after = (
        growth_tables(data, paper_config, variant)
        for data in (growth_data, changed_after(growth_data, "2007Q4"))
    )
    assert_same_through(2008, before, after)
    assert before["forecasts"]["year"].unique().tolist() == list(range(2002, 2016))


@pytest.mark.parametrize("variant", ["baseline", "average"])
def test_growth_weights_give_the_change_in_the_annual_mean_level(variant, growth_data, paper_config):
    design = settings(GrowthDesign, paper_config["growth_at_risk"])
    densities = growth_densities(observations(growth_data), design, variant)
    level = (growth_data["growth"] / 4).cumsum()
    row = densities.origins.get_loc("2007Q4")
    exact = level["2008"].mean() - level["2007"].mean()
    assert densities.realised[row] == pytest.approx(exact)
    assert densities.observed[row] + densities.outcomes[row] @ densities.weights == pytest.approx(exact)


def test_the_stated_correlation_changes_the_matrix_alone(growth_data, paper_config):
    baseline, stated = (
        growth_tables(growth_data, paper_config, v) for v in ("baseline", "stated_correlation")
    )
    matrices = stated["matrices"]
    assert (matrices["correlation"] == 0.5 ** (matrices["horizon"] - matrices["other_horizon"])).all()
    assert baseline["pits"]["pit"].equals(stated["pits"]["pit"])
    before, after = (
        t["forecasts"].eval("width = q95 - q05").groupby("method")["width"] for t in (baseline, stated)
    )
    assert before.get_group("benchmark").equals(after.get_group("benchmark"))
    assert (after.get_group("copula") > before.get_group("copula")).all()


def test_kendall_matches_scipy_with_ties():
    values = np.random.default_rng(0).normal(size=(40, 2)).cumsum(axis=1).round()
    assert kendall(values)[0, 1] == pytest.approx(stats.kendalltau(*values.T).statistic)


def test_a_period_outside_the_data_is_refused_by_name(growth_data, paper_config):
    design = settings(GrowthDesign, paper_config["growth_at_risk"], first_origin="2030Q1")
    with pytest.raises(InputError, match="first_origin is 2030Q1, but the data run from 1973Q1 to 2015Q4"):
        growth_densities(observations(growth_data), design, "baseline")


@pytest.fixture
def prices():
    data = random_levels(["CPIAUCSL", "A", "B", "LATE"], "1970-01", "1986-12", "M")
    data.loc[:"1979-12", "LATE"] = np.nan
    return data


@pytest.fixture
def inflation_design(paper_config):
    small = {"first_origin": "1980-12", "last_origin": "1985-12", "window": 60, "penalty_simulations": 50}
    return lambda **changes: settings(InflationDesign, paper_config["inflation_at_risk"], **small | changes)


def tables_of_inflation(table, design):
    data, scoring = observations(table), AnnualScoring(first_year=1984, draws=256, resamples=99, t_r=25)
    fits = quantile_forecasts(data, CODES, design, 1, slice(None))
    return inflation_tables(data, list(CODES), fits, design, scoring, "test", 1)


@pytest.mark.parametrize("reading", INFLATION_READINGS[::2])
def test_inflation_at_risk_does_not_look_ahead(prices, inflation_design, reading):
    before, after = (
        tables_of_inflation(data, inflation_design(**reading))
        for data in (prices, changed_after(prices, "1984-12"))
    )
    assert_same_through(1985, before, after)


def test_inflation_target_and_predictor_entry(prices, inflation_design):
    densities = inflation_densities(observations(prices), inflation_design(), np.tile(LEVELS, (61, 12, 1)))
    monthly = 100 * np.log(prices["CPIAUCSL"]).diff()
    # The paper's route through monthly rates is the mean of the twelve year-on-year rates.
    assert densities.realised[-1] == pytest.approx(monthly["1985-02":"1986-12"] @ average_growth_weights(12))
    # LATE has its first sixty months at 1984-12, which serve origins from 1985-01.
    usage = tables_of_inflation(prices, inflation_design())["usage"].set_index("series")["origins"]
    assert usage.to_dict() == {"CPIAUCSL": 61, "A": 61, "B": 61, "LATE": 12, "ABSENT": 0}


def test_l1qr_regresses_inside_the_window_and_charges_every_coefficient(prices, inflation_design):
    design = inflation_design(**INFLATION_READINGS[2])
    ours = quantile_forecasts(observations(prices), CODES, design, 1, slice(1))["quantiles"][0, 6]
    rates = 100 * np.log(prices).diff(12)
    x = pd.concat([rates["CPIAUCSL"], rates["CPIAUCSL"].shift(), rates["A"], np.log(prices["B"])], axis=1)
    rows, y = x["1976-01":"1980-05"].to_numpy(), rates.loc["1976-08":"1980-12", "CPIAUCSL"].to_numpy()
    (level,) = l1qr_levels([sm.add_constant(rows)], LEVELS, generator(1, "penalty").random((50, 60)), 0.9)
    fit = lasso_qr(rows, y, LEVELS, np.outer(level, np.sqrt((rows**2).mean(axis=0))), level)
    np.testing.assert_allclose(ours, np.sort(fit @ np.append(1, x.loc["1980-12"])), atol=1e-7)


@pytest.mark.parametrize("reading", INFLATION_READINGS)
def test_chunks_of_origins_change_no_quantile(prices, inflation_design, reading):
    whole, *parts = (
        quantile_forecasts(observations(prices), CODES, inflation_design(**reading), 1, numbers)
        for numbers in (slice(40, None), slice(40, 47), slice(47, 61))
    )
    for name, values in whole.items():
        np.testing.assert_array_equal(values, np.concatenate([part[name] for part in parts]))


def test_a_price_index_that_is_late_or_absent_is_reported(prices, inflation_design, caplog):
    absent = tables_of_inflation(prices, inflation_design(price_index="USACPIALLMINMEI"))
    assert all(table.empty for table in absent.values())
    assert "no source has USACPIALLMINMEI" in caplog.text
    # The second own lag is first known at 1975-02, so the windows that start at 1975-01 lose a row.
    prices.loc[:"1973-12", "CPIAUCSL"] = np.nan
    tables_of_inflation(prices, inflation_design())
    assert "1 regressions lose their first rows" in caplog.text


@pytest.fixture
def levels():
    return random_levels(list(SERIES), "1970-01", "2019-12", "M")


@pytest.fixture
def pair_design(paper_config):
    usual = {"origin_month": "last", "t_r": 120, "pairs_per_pairing": 1}
    return lambda **changes: settings(PairDesign, paper_config["bivariate"], **usual | changes)


@pytest.mark.parametrize("reading", [{}, {"origin_month": "first"}, {"window": 60}])
def test_bivariate_target_and_no_look_ahead(levels, pair_design, reading):
    design = pair_design(**reading)
    origin = "2009-12" if design.origin_month == "last" else "2010-01"  # the 21st that is scored
    before, after = (
        quarterly_forecasts(*monthly_forecasts(observations(data), SERIES, PAIR, "1974-01", design), design)
        for data in (levels, changed_after(levels, origin))
    )
    assert before.copula.shape == (2, 2, 60, 4)
    for system in np.ndindex(2, 2):
        matrices, other_matrices = before.matrices[system], after.matrices[system]
        np.testing.assert_array_equal(matrices[:21], other_matrices[:21])
        assert not np.allclose(matrices[21], other_matrices[21])
    for one, other in zip(before[:2], after[:2], strict=True):
        np.testing.assert_allclose(
            one[:, :, :21].quantiles(LEVELS), other[:, :, :21].quantiles(LEVELS), atol=1e-13
        )
    log_level, realised = np.log(levels["A"]), before.realised[0]
    assert realised[20, 1] == pytest.approx(log_level["2010-04":"2010-06"].mean() - log_level[origin])
    assert np.isfinite(realised).sum(axis=0).tolist() == [60, 59, 58, 57]


@pytest.mark.parametrize(("window", "first_row"), [(None, "1983-06"), (60, "2000-01")])
def test_a_monthly_regression_matches_statsmodels(levels, pair_design, window, first_row):
    """The twice-integrated member, seven months ahead of 2004-12."""
    densities, _ = monthly_forecasts(
        observations(levels), SERIES, PAIR, "1974-01", pair_design(window=window)
    )
    once, twice = (np.log(levels[name]) for name in PAIR)
    x = pd.concat(
        [change.shift(lag) for change in (once.diff(), twice.diff().diff()) for lag in range(4)], axis=1
    )
    y = twice.shift(-7) - twice - 7 * twice.diff()
    fit = sm.OLS(y[first_row:"2004-05"].to_numpy(), sm.add_constant(x[first_row:"2004-05"].to_numpy())).fit()
    expected = fit.params @ np.append(1, x.loc["2004-12"]), np.sqrt(fit.scale)
    assert (densities.mean[0, 1, 120, 6], densities.sd[0, 1, 120, 6]) == pytest.approx(expected)


def pair_chunks(levels, design, *cuts, threads=1):
    return [forecast_pairs(observations(levels), SERIES, design, 1, slice(*cut), threads) for cut in cuts]


def test_a_width_gives_the_gain_and_the_test_of_marginals_so_scaled(levels, pair_design):
    design = pair_design()
    forecasts = VariantForecasts.of(pair_chunks(levels, design, (0, 3)), "narrow", 4, 0.75)
    densities, outcomes = monthly_forecasts(observations(levels), SERIES, PAIR, "1984-01", design)
    direct = quarterly_forecasts(Normal(densities.mean, 0.75 * densities.sd), outcomes, design)
    realised = direct.realised[1, :58, 2]
    copula, benchmark = (quantile_score(realised, f[1, 1, :58, 2].ppf(0.1), 0.1) for f in direct[:2])
    cell = "sample == 'great_moderation' and lags == 'bic' and partner == 'A' and quarter == 3 and score == 'qs10'"
    row = systems_table(forecasts).query(cell).set_index("series").loc[PAIR[1]]
    assert row["gain"] == pytest.approx(100 * (1 - copula.sum() / benchmark.sum()))
    assert row["p_value"] == pytest.approx(equal_accuracy(copula - benchmark, 2))


def test_the_tables_of_the_pairs_agree_with_each_other(levels, pair_design):
    chunks = pair_chunks(levels, pair_design(), (0, 3))
    baseline, narrow = (VariantForecasts.of(chunks, "test", 4, width) for width in (1, 0.75))
    keys = ["sample", "quarter"]

    def medians(table, rows, column="median_gain"):
        return table.query(rows).groupby(keys)[column].median().to_numpy()

    fixed = "lags == '4' and score == 'qwcrps'"
    expected = pytest.approx(medians(systems_table(baseline), fixed, "gain"))
    assert medians(summary_table(baseline, 10, 1), fixed) == expected
    assert medians(intervals_table(baseline, 10, 1), "lags == 4") == expected
    assert medians(diagnosis_table(baseline, SERIES, 1), "subset == 'all' and case == 'actual'") == expected
    at_width = medians(widths_table(baseline), "width == 0.75 and score == 'qwcrps'")
    assert at_width == pytest.approx(medians(summary_table(narrow, 10, 1), fixed))
    assert at_width != expected


def test_chunks_and_workers_change_no_pair(levels, pair_design):
    """Three groups make three pairs, so the last chunk is empty."""
    whole = pair_chunks(levels, pair_design(), (0, 10), threads=2)
    parts = pair_chunks(levels, pair_design(), (0, 1), (1, 5), (5, 10))
    one, other = (systems_table(VariantForecasts.of(chunks, "test", 4, 1)) for chunks in (whole, parts))
    assert len(one) == 3 * 2 * 2 * 2 * 4 * 4
    assert one.equals(other)


def test_a_window_must_suit_the_lags_and_the_sample(pair_design):
    assert pair_design(max_lags=23).allows_window(60)
    assert not pair_design(max_lags=24).allows_window(60)
    assert [pair_design().allows_window(months) for months in (252, 253)] == [True, False]


def test_pairs_repeat_only_when_a_pairing_runs_out():
    sizes = {1: 19, 2: 26, 3: 4, 4: 16, 5: 35}
    series = {f"{group}-{i}": SeriesFacts(5, group) for group, size in sizes.items() for i in range(size)}
    pairs = draw_pairs(series, 65, seed=1)
    assert set(Counter((series[a].group, series[b].group) for a, b in pairs).values()) == {65}
    assert (len(pairs), len(set(pairs))) == (650, 649)


def test_observations_read_back_every_digit_and_gap(levels, tmp_path):
    levels.iloc[:3, 1] = np.nan
    levels.to_csv(tmp_path / "data.csv", index_label="period")
    data = Observations.read(tmp_path / "data.csv")
    assert (data.periods[0], data.periods[-1], list(data.series)) == ("1970-01", "2019-12", list(SERIES))
    np.testing.assert_array_equal(np.column_stack(list(data.series.values())), levels)


def test_joined_files_keep_their_text_and_need_the_same_columns(tmp_path):
    texts = {"empty": "variant\n", "a": 'x,y\n0.10,"é, ü"\n', "b": "x,y\n1e-3,\n", "other": "y,x\n1,2\n"}
    for name, text in texts.items():
        (tmp_path / name).write_bytes(text.encode())
    parts, joined = [str(tmp_path / name) for name in texts], tmp_path / "joined"
    join_files(parts[:3], str(joined))
    assert joined.read_bytes().decode() == 'x,y\n0.10,"é, ü"\n1e-3,\n'
    with pytest.raises(InputError, match="same columns"):
        join_files(parts, str(joined))
