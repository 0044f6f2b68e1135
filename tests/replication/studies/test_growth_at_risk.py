"""Section 6.3: the tables behind figure 13, and the interpretations of its correlation."""

from functools import cache

import numpy as np
import pandas as pd
import plain_studies as plain
import pytest
from plain_studies import assert_table
from scipy import stats
from scipy.signal import lfilter

from densitypaths import InputError, fit_skewt
from densitypaths.replication.at_risk.annual import annual_tables, annual_tables_by_variant
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.growth_at_risk.correlations import adjacent_correlations
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations

SEED, LEADS = 3, np.arange(1, 5)
DESIGN = {"start": "1981Q2", "first_origin": "1993Q2", "quantiles": [0.05, 0.25, 0.75, 0.95], "max_dof": 6}
SCORING = {"first_year": 1997, "draws": 1024, "resamples": 99}
YEARS = range(1997, 2007)  # the data end within 2007, so that year cannot be scored
# Growth is rounded, as it is published, so some values tie.
DATA = pd.DataFrame(
    (2 + lfilter([1], [1, -0.6], np.random.default_rng(0).standard_t(5, (110, 2)), axis=0)),
    pd.period_range("1980Q1", "2007Q2", freq="Q"),
    ["growth", "nfci"],
).round({"growth": 1})
ORIGINS = pd.period_range("1993Q2", "2007Q1", freq="Q")


def observations(data):
    return Observations(list(data.index.astype(str)), {name: data[name].to_numpy() for name in data})


def study(variant, data=DATA, **changes):
    """The variant's tables, by name."""
    densities = growth_densities(observations(data), GrowthDesign(**DESIGN | changes), variant)
    return annual_tables(densities, AnnualScoring(**SCORING), variant, SEED)


@cache
def plain_densities(averaged):
    """The densities and outcomes (origin, horizon) of growth in quarter t + h, or of its mean over h quarters."""
    data, taus = DATA["1981Q2":], DESIGN["quantiles"]
    targets = [data["growth"].rolling(h if averaged else 1).mean().shift(-h).to_numpy() for h in LEADS]
    x, rows = data.to_numpy(), data.index.get_indexer(ORIGINS)
    quantiles = [
        [plain.regression_quantiles(x[: t - h + 1], targets[h - 1][: t - h + 1], x[t], taus) for h in LEADS]
        for t in rows
    ]
    return fit_skewt(taus, quantiles, DESIGN["max_dof"], whole_dof=True), np.transpose(targets)[rows]


def annual_growth(growth):
    """The change in the mean level, from eight quarters of annualised growth along the first axis."""
    level = np.cumsum(growth, axis=0) / 4
    return level[4:].mean(axis=0) - level[:4].mean(axis=0)


@cache
def plain_tables(variant):
    densities, outcomes = plain_densities(averaged=variant in ("average", "average_as_qoq"))
    pits, years = densities.cdf(outcomes), {}
    # What one unit of each horizon's outcome adds to each quarter's growth.
    quarters = np.diff(np.diag(LEADS), axis=0, prepend=0) if variant == "average" else np.eye(4)
    weights = annual_growth(np.vstack([np.zeros((4, 4)), quarters]))
    for year in YEARS:
        origin = pd.Period(f"{year - 1}Q4")
        matrix = plain.rank_correlation(pits[origin >= ORIGINS + 4])
        if variant == "stated_correlation":
            matrix = np.array([[0.5 ** abs(i - j) for j in range(4)] for i in range(4)])
        growth = DATA.loc[str(year - 1) : str(year), "growth"].to_numpy()
        known = annual_growth(np.append(growth[:4], np.zeros(4)))
        functions = [densities[ORIGINS.get_loc(origin), h].quantiles for h in range(4)]
        forecasts = plain.annual_forecast(functions, matrix, weights, known, SCORING["draws"], SEED, year)
        years[year] = annual_growth(growth), matrix, forecasts
    pit_rows = [
        {"variant": variant, "origin": ORIGINS[t], "horizon": h + 1, "pit": pit}
        for (t, h), pit in np.ndenumerate(pits)
        if not np.isnan(pit)
    ]
    return plain.annual_rows(variant, years, SCORING["resamples"], SEED) | {"pits": pit_rows}


@pytest.mark.parametrize("variant", ["baseline", "average", "average_as_qoq", "stated_correlation"])
def test_growth_tables_match_a_plain_computation(variant):
    plain.assert_annual_tables(study(variant), plain_tables(variant), 1e-5)


def test_coverage_counts_the_years_inside_the_90_per_cent_interval():
    forecasts, rows = pd.DataFrame(plain_tables("baseline")["forecasts"]), []
    for method, of_method in forecasts.groupby("method"):
        covered = sum(0.05 <= pit <= 0.95 for pit in of_method["pit"])
        rows.append(
            {
                "variant": "baseline",
                "method": method,
                "covered": covered,
                "forecasts": 10,
                "coverage": covered / 10,
            }
        )
    assert_table(study("baseline")["coverage"], rows, ["variant", "method"])
    assert min(row["covered"] for row in rows) < 10


def test_variants_that_share_a_job_and_its_workers_get_the_tables_that_they_get_alone():
    densities = {
        "baseline": growth_densities(observations(DATA[:"2000Q4"]), GrowthDesign(**DESIGN), "baseline"),
        "average": growth_densities(observations(DATA[:"1999Q4"]), GrowthDesign(**DESIGN), "average"),
    }
    scoring = AnnualScoring(**SCORING)
    together = annual_tables_by_variant(densities, scoring, SEED, threads=2)
    for variant in densities:
        for name, alone in annual_tables(densities[variant], scoring, variant, SEED).items():
            pd.testing.assert_frame_equal(together[variant][name], alone)


@cache
def plain_correlations():
    (quarterly, growth), (average, mean_growth) = plain_densities(False), plain_densities(True)
    pits, average_pits = quarterly.cdf(growth), average.cdf(mean_growth)

    def by_target_date(values):
        return [[values[t - h, h] if t >= h else np.nan for h in range(4)] for t in range(len(values))]

    interpretations = {
        "baseline": pits,
        "average": average_pits,
        "average_densities_at_quarterly_outcomes": average.cdf(growth),
        "aligned_by_target_date": by_target_date(pits),
        "growth_itself": growth,
        "quarterly_densities_at_average_outcomes": quarterly.cdf(mean_growth),
        "average_aligned_by_target_date": by_target_date(average_pits),
        "forecast_medians": quarterly.quantiles([0.5])[..., 0],
        "baseline_kendall": pits,
        "average_kendall": average_pits,
    }
    rows = []
    for reading, values in interpretations.items():
        measure = stats.kendalltau if reading.endswith("kendall") else stats.spearmanr
        for year in range(2006, 2009):
            known = pd.DataFrame(values, ORIGINS)[: f"{year - 2}Q4"].dropna().to_numpy()
            adjacent = [measure(known[:, h], known[:, h + 1]).statistic for h in range(3)]
            rows.append({"reading": reading, "year": year, "lowest": min(adjacent), "highest": max(adjacent)})
    return rows


def test_interpretations_of_the_correlation_match_scipy():
    interpretations = adjacent_correlations(observations(DATA), GrowthDesign(**DESIGN), 2006)
    assert_table(interpretations, plain_correlations(), ["reading", "year"])


def test_data_that_begin_late_are_used_from_their_start():
    late = study("baseline", DATA["1981Q2":], start="1973Q1")
    assert_table(late["summary"], plain_tables("baseline")["summary"], ["variant", "score"], 1e-5)


def test_a_period_outside_the_data_is_refused_by_name():
    with pytest.raises(InputError, match="first_origin is 2030Q1, but the data run from 1980Q1 to 2007Q2"):
        study("baseline", first_origin="2030Q1")


def test_a_ratio_needs_two_whole_years_and_its_test_ten():
    assert study("baseline", DATA[:"2005Q4"])["summary"]["p_value"].isna().all()
    assert set(study("baseline", DATA[:"1998Q4"])["summary"]["years"]) == {2}
    with pytest.raises(InputError, match="fewer than two whole years from first_year 1997"):
        study("baseline", DATA[:"1998Q3"])
