"""Intervals that lack a median, and intervals that do not say what they cover."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

import densitypaths as dp

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")
KEYS = pd.DataFrame({"origin": "2030-12", "horizon": np.arange(1, 13)})
LOGNORMAL = stats.lognorm(0.5, scale=100)


def doubted(message):
    return pytest.warns(dp.DensityPathsWarning, match=message)


def intervals(law, *coverages, prefix=""):
    ends = {c: law.interval(c / 100) for c in coverages}
    return {f"{prefix}{side}-{c}": ends[c][at] for c in coverages for at, side in enumerate(("lo", "hi"))}


def medians(table, **options):
    return dp.read_history(table, **options).marginals.ppf(0.5).ravel()


@pytest.mark.parametrize("coverages", [(80, 95), (50, 90), (50, 80, 95)])
@pytest.mark.parametrize("tails", ["normal", "linear"])
def test_two_intervals_give_the_median_of_a_square(coverages, tails):
    """The quantiles of (5 + Z)^2 are a quadratic in Z, so this is exact, also for the mirror image."""
    z = stats.norm.ppf([0.5 + side * c / 200 for c in coverages for side in (-1, 1)])
    names = [f"{side}{c}" for c in coverages for side in ("lo", "hi")]
    for sign in (1, -1):
        table = KEYS.assign(**dict(zip(names, sign * (5 + sign * z) ** 2, strict=True)))
        np.testing.assert_allclose(medians(table, tails=tails), sign * 25)


@pytest.mark.parametrize("shape", [2, 4, 20])
def test_the_interval_for_a_sum_of_skewed_forecasts_covers(shape):
    history = dp.read_history(KEYS.assign(**intervals(stats.gamma(shape), 80, 95)))
    ends = np.quantile(dp.transform(history, "sum", ar1=0, draws=4096).draws.loc["copula"], [0.05, 0.95])
    assert np.ptp(stats.gamma(12 * shape).cdf(ends)) == pytest.approx(0.9, abs=0.025)


def test_quantiles_are_read_like_the_intervals_that_they_are_and_normals_stay_normal():
    levels = [0.025, 0.1, 0.9, 0.975]
    table = KEYS.merge(pd.DataFrame({"quantile": levels, "value": LOGNORMAL.ppf(levels)}), how="cross")
    np.testing.assert_allclose(medians(table), medians(KEYS.assign(**intervals(LOGNORMAL, 80, 95))))
    uneven = KEYS.assign(**{str(p): stats.norm.ppf(p, 3, 2) for p in (0.01, 0.2, 0.9, 0.95)})
    np.testing.assert_allclose(dp.read_history(uneven).marginals.ppf(0.4), stats.norm.ppf(0.4, 3, 2))


def test_the_median_stays_between_its_neighbours():
    with doubted("too far apart to show the median"):
        np.testing.assert_allclose(medians(KEYS.assign(lo95=0.4, lo80=0.5, hi80=1.5, hi95=40)), 0.5)


@pytest.mark.parametrize(
    ("point", "prefix"), [("Point Forecast", ""), ("yhat", ""), (".mean", ""), ("ETS", "ETS-")]
)
def test_one_interval_around_a_point_forecast(point, prefix):
    skewed = KEYS.assign(**{point: 100}, **intervals(LOGNORMAL, 95, prefix=prefix))
    with doubted(f"{point} is 100, but .* 151.98.*`columns={{'median': '{point}'}}`.*12 of 12"):
        dp.read_history(skewed)
    np.testing.assert_allclose(medians(skewed, columns={"median": point}), 100)
    dp.read_history(KEYS.assign(**{point: 100}, **intervals(stats.norm(100, 9), 95, prefix=prefix)))


def test_a_backtest_of_skforecast_keeps_its_point_forecast():
    dates = pd.period_range("2030-01", periods=12, freq="M")
    with doubted("pred is 100"):
        dp.read_history(pd.DataFrame({"date": dates, "fold": 0, "pred": 100, "q_0.1": 52.7, "q_0.9": 189.8}))


def test_one_models_point_forecast_is_not_the_median_of_another():
    other = intervals(stats.norm(7, 1), 95, prefix="B-")
    table = KEYS.assign(A=100, **intervals(LOGNORMAL, 95, prefix="A-"), B=7, **other)
    for named, columns in ((table, {"median": "A"}), (table.rename(columns={"A": "A-median"}), None)):
        for model, median in (("A", 100), ("B", 7)):
            np.testing.assert_allclose(medians(named, columns=columns, select={"model": model}), median)


@pytest.fixture(scope="module")
def series():
    return pd.Series(
        np.random.default_rng(0).normal(50, 3, 300), pd.period_range("2000-01", periods=300, freq="M")
    )


@pytest.mark.parametrize("alpha", [0.05, 0.2])
def test_statsmodels_forecasts_are_read_at_any_coverage(series, alpha):
    forecast = sm.tsa.AutoReg(series, 1).fit().get_prediction(300, 303)
    found = dp.read_history(forecast.summary_frame(alpha)).marginals.quantiles([0.05, 0.95])[0]
    np.testing.assert_allclose(found, forecast.conf_int(0.1))


def test_a_regressions_mean_se_is_not_taken_for_the_outcomes(series):
    forecast = sm.OLS(series.to_numpy(), np.ones(300)).fit().get_prediction(np.ones(12))
    table = KEYS.join(forecast.summary_frame(0.3))
    np.testing.assert_allclose(
        np.ptp(dp.read_history(table).marginals.quantiles([0.5, stats.norm.cdf(1)])[0], axis=1),
        forecast.se_obs,
    )
    with pytest.raises(dp.InputError, match="not the outcome's standard deviation"):
        dp.read_history(table.drop(columns=["mean_ci_lower", "mean_ci_upper"]))


def test_a_standard_error_that_the_interval_or_the_user_contradicts():
    frame = pd.DataFrame({"mean": [4.0] * 12, "mean_se": 0.5, "mean_ci_lower": 3.02, "mean_ci_upper": 4.98})
    with pytest.raises(dp.InputError, match="row 1: mean is not in the middle"):
        dp.read_history(KEYS.join(np.exp(frame)))
    dp.read_history(KEYS.join(frame), columns={"lo95": "mean_ci_lower", "hi95": "mean_ci_upper"})
    with doubted("said to cover 80%, but by mean_se it covers 95%"):
        dp.read_history(KEYS.join(frame), columns={"lo80": "mean_ci_lower", "hi80": "mean_ci_upper"})


def test_no_coverage_is_proposed():
    with pytest.raises(dp.InputError, match="loNN") as refused:
        dp.read_history(KEYS.assign(mean=1, pi_lower=0.5, pi_upper=1.5))
    assert not any(map(str.isdigit, str(refused.value)))
