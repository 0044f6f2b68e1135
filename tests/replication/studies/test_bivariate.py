"""Section 6.1: the tables behind figures 9 to 11, and the diagnosis of their gains."""

from collections import Counter
from functools import cache
from itertools import product

import numpy as np
import pandas as pd
import plain_studies as plain
import pytest
from plain_studies import SCORES, assert_table
from scipy.signal import lfilter
from scipy.special import ndtr

from densitypaths import InputError
from densitypaths.replication.bivariate.chunks import forecast_pairs
from densitypaths.replication.bivariate.diagnosis import diagnosis_table, widths_table
from densitypaths.replication.bivariate.pairs import SeriesFacts, draw_pairs, read_series
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.bivariate.tables import (
    coverage_table,
    intervals_table,
    summary_table,
    systems_table,
)
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import generator

SEED, RESAMPLES, FIXED_LAGS, MAX_LAGS = 3, 20, 2, 3
LEADS, QUARTERS = np.arange(1, 13), (1, 2, 3, 4)
CODES_AND_GROUPS = {"A": (5, 1), "S&P: indust, all": (6, 2), "C": (2, 2), "D": (3, 1)}
SERIES = {name: SeriesFacts(*facts) for name, facts in CODES_AND_GROUPS.items()}
PAIRS = [("D", "S&P: indust, all"), ("D", "C"), ("A", "C")]  # as recorded for this seed
DESIGN = {
    "pairs_per_pairing": 3,
    "samples": {"full": "1991-01", "great_moderation": "1992-07"},
    "first_origin": "1995-12",
    "first_evaluation": "1998-06",
    "fixed_lags": FIXED_LAGS,
    "max_lags": MAX_LAGS,
}
VARIANTS = {
    "baseline": {"origin_month": "last", "t_r": 30},
    "first_month": {"origin_month": "first", "t_r": 28},
    "window": {"origin_month": "last", "t_r": 30, "window": 40},
    "sqrt_h": {"origin_month": "last", "t_r": 30, "sd_rule": "sqrt_h"},
    "narrow": {"origin_month": "last", "t_r": 30, "width": 0.75},
}
SYSTEMS = [system for pair in PAIRS for system in (pair, pair[::-1])]
SAMPLES, LAG_RULES = list(DESIGN["samples"]), [str(FIXED_LAGS), "bic"]


def simulated_levels():
    """C grows calmer and D wilder, so that some forecasts are too wide and some too narrow."""
    months = pd.period_range("1989-01", "2002-04", freq="M")
    shocks = np.random.default_rng(0).normal(0, 0.01, (len(months), 4))
    shocks[months.year >= 1998, 2:] *= [0.4, 1.5]
    a, b, c, d = lfilter([1], [1, -0.3, 0, -0.3], shocks, axis=0).cumsum(axis=0).T
    return pd.DataFrame(
        dict(zip(SERIES, (np.exp(a), np.exp(b.cumsum() / 5), c, d.cumsum()), strict=True)), months
    )


DATA = simulated_levels()
FIRST_ORIGIN = DATA.index.get_loc(DESIGN["first_origin"])


def study(variant, cuts=((0, 3),), threads=1):
    """A function for each of the variant's tables, by name. Each cut is one job's share of the pairs."""
    choices = dict(VARIANTS[variant])
    width = choices.pop("width", 1.0)
    data = Observations(list(DATA.index.astype(str)), {name: DATA[name].to_numpy() for name in DATA})
    # Another design goes first, whose regressions this one shares unless it has a window.
    designs = [PairDesign(**DESIGN, origin_month="first", t_r=24), PairDesign(**DESIGN, **choices)]
    chunks = [forecast_pairs(data, SERIES, designs, SEED, slice(*cut), threads)[1] for cut in cuts]
    arrays = {name: np.concatenate([chunk[name] for chunk in chunks if chunk]) for name in chunks[0]}
    forecasts = VariantForecasts.from_arrays(arrays, variant, FIXED_LAGS, width)
    return {
        "systems": lambda: systems_table(forecasts),
        "summary": lambda: summary_table(forecasts, RESAMPLES, SEED),
        "intervals": lambda: intervals_table(forecasts, RESAMPLES, SEED),
        "coverage": lambda: coverage_table(forecasts),
        "diagnosis": lambda: diagnosis_table(forecasts, SERIES, SEED),
        "widths": lambda: widths_table(forecasts),
    }


@cache
def change_and_growth(name):
    """The stationary monthly change, and equation (19)'s growth (month, horizon)."""
    code, _ = CODES_AND_GROUPS[name]
    level = np.log(DATA[name]) if code in (5, 6) else DATA[name]
    if code in (2, 5):
        return level.diff(), np.column_stack([level.shift(-h) - level for h in LEADS])
    return level.diff().diff(), np.column_stack([level.shift(-h) - level - h * level.diff() for h in LEADS])


@cache
def monthly_densities(pair, start, window):
    """Equation (18): means and standard deviations (month, horizon), by lag rule and series."""
    lags = np.column_stack(
        [change_and_growth(name)[0].shift(lag) for lag in range(MAX_LAGS) for name in pair]
    )
    growth = np.stack([change_and_growth(name)[1] for name in pair], axis=-1)
    sample_rows = FIRST_ORIGIN - DATA.index.get_loc(start) + 1
    fits = np.full((MAX_LAGS, len(DATA), 12, 3, 2), np.nan)  # the last axes: [mean, sd, BIC], and the member
    for p, t, h in product(range(1, MAX_LAGS + 1), range(FIRST_ORIGIN, len(DATA) - 1), LEADS):
        rows = slice(t - window + 1 if window else t - h - sample_rows + 1, t - h + 1)
        fits[p - 1, t, h - 1] = plain.least_squares(
            lags[rows, : 2 * p], growth[rows, h - 1], lags[t, : 2 * p]
        )
    by_bic = np.take_along_axis(fits, fits[..., 2:, :].argmin(axis=0)[None], axis=0)[0]
    return {
        (rule, name): (chosen[..., 0, member], chosen[..., 1, member])
        for rule, chosen in zip(LAG_RULES, (fits[FIXED_LAGS - 1], by_bic), strict=True)
        for member, name in enumerate(pair)
    }


@cache
def quarterly(variant, sample, rule, system):
    """Errors and both standard deviations, each (quarter, origin), and the median determinant."""
    choices, name = VARIANTS[variant], system[0]
    window, pair = choices.get("window"), system if system in PAIRS else system[::-1]
    mean, sd = monthly_densities(pair, DESIGN["samples"]["full" if window else sample], window)[rule, name]
    if choices.get("sd_rule") == "sqrt_h":
        sd = np.column_stack([sd[:, 0] * h**0.5 for h in LEADS])
    misses = change_and_growth(name)[1] - mean
    pits, found, determinants = ndtr(misses / sd), [], []
    month_in_quarter = 1 if choices["origin_month"] == "first" else 0
    for t in range(DATA.index.get_loc(DESIGN["first_evaluation"]), len(DATA) - 1):
        if DATA.index[t].month % 3 == month_in_quarter:
            matrix = plain.rank_correlation(pits[t - choices["t_r"] : t - 11])
            # Under sqrt_h, all the PITs of a horizon can round to one. It then counts as uncorrelated.
            matrix = np.where(np.isnan(matrix), np.eye(12), matrix)
            determinants.append(np.linalg.det(matrix))
            covariance = matrix * np.outer(sd[t], sd[t]) * choices.get("width", 1) ** 2
            quarter_of_lead = (LEADS + month_in_quarter + 2) // 3
            for quarter in QUARTERS:
                months = quarter_of_lead == quarter
                block = covariance[months][:, months]
                found.append([misses[t, months].sum() / 3, block.sum() ** 0.5 / 3, block.trace() ** 0.5 / 3])
    return *np.reshape(found, (-1, 4, 3)).T, np.median(determinants)


def losses(errors, copula_sd, benchmark_sd):
    """The copula's and the benchmark's, by score, at the origins whose outcome is known."""
    known = ~np.isnan(errors)
    return [
        plain.scores(errors[known], plain.normal_quantiles(0, sd[known])) for sd in (copula_sd, benchmark_sd)
    ]


def gain(copula, benchmark):
    return 100 * (benchmark.sum() - copula.sum()) / benchmark.sum()


@cache
def plain_systems(variant):
    rows = []
    for sample, rule, system, quarter in product(SAMPLES, LAG_RULES, SYSTEMS, QUARTERS):
        *records, determinant = quarterly(variant, sample, rule, system)
        copula, benchmark = losses(*(values[quarter - 1] for values in records))
        rows += [
            {"variant": variant, "sample": sample, "lags": rule, "series": system[0], "partner": system[1]}
            | {"quarter": quarter, "score": score, "gain": gain(copula[score], benchmark[score])}
            | {
                "p_value": plain.p_value(copula[score] - benchmark[score], quarter - 1),
                "determinant": determinant,
            }
            for score in SCORES
        ]
    return pd.DataFrame(rows)


def in_logs(table, column):
    """Determinants are too small for an absolute tolerance. That of a singular matrix is rounding."""
    return pd.DataFrame(table).assign(
        **{column: lambda frame: np.log(frame[column].astype(float).clip(1e-22))}
    )


@pytest.mark.filterwarnings(
    "ignore:The PITs of a horizon do not vary", "ignore:invalid value encountered in divide"
)
@pytest.mark.parametrize("variant", VARIANTS)
def test_each_systems_gain_test_and_determinant_match_a_plain_computation(variant):
    found, expected = (
        in_logs(t, "determinant") for t in (study(variant)["systems"](), plain_systems(variant))
    )
    assert_table(
        found, expected, ["variant", "sample", "lags", "series", "partner", "quarter", "score"], 1e-6
    )


def test_medians_and_rejection_rates_match_a_plain_computation():
    keys, rows = ["variant", "sample", "lags", "quarter", "score"], []
    for labels, systems in plain_systems("baseline").groupby(keys):
        gains, p_values, determinants = (
            systems[name].to_numpy() for name in ("gain", "p_value", "determinant")
        )
        rate, error = plain.mean_and_error(p_values < 0.05, RESAMPLES, generator(SEED, "bootstrap", *labels))
        lower, median, upper = np.percentile(gains, [25, 50, 75])
        rows.append(
            dict(zip(keys, labels, strict=True))
            | {"median_gain": median, "rejection_rate": rate, "systems": 6, "rejection_se": error}
            | {"copula_better": (gains[p_values < 0.05] > 0).sum() / 6}
            | {"benchmark_better": (gains[p_values < 0.05] < 0).sum() / 6}
            | {
                "lower_quartile": lower,
                "upper_quartile": upper,
                "median_determinant": np.median(determinants),
            }
            | {"share_won": (gains > 0).sum() / 6}
        )
    found, expected = (in_logs(t, "median_determinant") for t in (study("baseline")["summary"](), rows))
    assert_table(found, expected, keys, 1e-6)


@pytest.mark.parametrize(("copula_sd", "winner"), [(1.001, "copula"), (0.999, "benchmark")])
def test_a_significant_gain_counts_for_its_side_however_small(copula_sd, winner):
    """Every error is large, so the wider forecast always wins."""
    shape = (1, 2, 2, 2, 20, 4)
    arrays = {
        "pairs": np.array(PAIRS[:1]),
        "errors": np.random.default_rng(0).uniform(3, 4, shape),
        "copula_sd": np.full(shape, copula_sd),
        "benchmark_sd": np.ones(shape),
        "determinant": np.ones(shape[:4]),
    }
    summary = summary_table(VariantForecasts.from_arrays(arrays, "baseline", FIXED_LAGS, 1), RESAMPLES, SEED)
    shares = summary.query("score == 'qwcrps'")[["copula_better", "benchmark_better"]].mean()
    assert (shares[f"{winner}_better"], shares.sum()) == (1, 1)


def test_coverage_matches_a_plain_count():
    keys, rows = ["variant", "sample", "lags", "quarter", "method"], []
    for sample, rule, quarter in product(SAMPLES, LAG_RULES, QUARTERS):
        by_system = [quarterly("narrow", sample, rule, system)[:3] for system in SYSTEMS]
        errors, *sds = np.hstack(np.array(by_system)[:, :, quarter - 1])
        for method, sd in zip(("copula", "benchmark"), sds, strict=True):
            pits = ndtr(errors / sd)[~np.isnan(errors)]
            covered = sum(0.05 <= pit <= 0.95 for pit in pits)
            labels = dict(zip(keys, ("narrow", sample, rule, quarter, method), strict=True))
            rows.append(
                labels | {"covered": covered, "forecasts": len(pits), "coverage": covered / len(pits)}
            )
    assert_table(study("narrow")["coverage"](), rows, keys)


def with_fixed_lags(sample, system, quarter):
    return [values[quarter - 1] for values in quarterly("baseline", sample, LAG_RULES[0], system)[:3]]


def test_intervals_of_the_median_gain_match_a_plain_bootstrap():
    origins, rows = 16, []  # no quarter of the last is complete
    resamples = plain.block_resamples(origins, RESAMPLES, generator(SEED, "origins"))
    for sample, quarter in product(SAMPLES, QUARTERS):
        both = [losses(*with_fixed_lags(sample, system, quarter)) for system in SYSTEMS]
        known = origins - quarter
        own, *resampled = (
            np.median(
                [gain(*(method["qwcrps"][pick[pick < known]] for method in methods)) for methods in both]
            )
            for pick in (np.arange(origins), *resamples)
        )
        low, high = np.percentile(resampled, [2.5, 97.5])
        labels = {"variant": "baseline", "sample": sample, "lags": FIXED_LAGS, "quarter": quarter}
        rows.append(labels | {"median_gain": own, "low": low, "high": high})
    assert_table(study("baseline")["intervals"](), rows, ["variant", "sample", "lags", "quarter"], 1e-6)


def spread(errors, copula_sd, _):
    """The mean absolute error, over that of a forecast that is right."""
    return np.nanmean(np.abs(errors) / (copula_sd * np.sqrt(2 / np.pi)))


@cache
def plain_widths():
    rows = []
    for sample, width, quarter in product(SAMPLES, [0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1.0, 1.1, 1.25], QUARTERS):
        records = [
            with_fixed_lags(sample, system, quarter) * np.array([[1], [width], [width]]) for system in SYSTEMS
        ]
        both = [losses(*record) for record in records]
        rows += [
            {"sample": sample, "lags": FIXED_LAGS, "width": width, "quarter": quarter, "score": score}
            | {"median_gain": np.median([gain(c[score], b[score]) for c, b in both])}
            | {
                "rejection_rate": np.mean(
                    [plain.p_value(c[score] - b[score], quarter - 1) < 0.05 for c, b in both]
                )
            }
            | {"median_spread": np.median([spread(*record) for record in records])}
            for score in ("qwcrps", "crps")
        ]
    return rows


def test_gains_by_width_match_a_plain_computation():
    assert_table(
        study("baseline")["widths"](), plain_widths(), ["sample", "lags", "width", "quarter", "score"], 1e-6
    )


@cache
def plain_diagnosis():
    members = {}
    for sample, system, quarter in product(SAMPLES, SYSTEMS, QUARTERS):
        errors, *sds = with_fixed_lags(sample, system, quarter)
        size, (code, group) = spread(errors, *sds), CODES_AND_GROUPS[system[0]]
        shocks = generator(SEED, "ideal", "baseline", sample, FIXED_LAGS, *system).standard_normal(
            (len(errors), 4)
        )
        ideal = np.where(np.isnan(errors), np.nan, sds[0] * shocks[:, quarter - 1])
        width = "too wide" if size <= 0.8 else "about right" if size <= 1.25 else "too narrow"
        for case, values in {"actual": errors, "rescaled": errors / size, "ideal": ideal}.items():
            copula, benchmark = (method["qwcrps"] for method in losses(values, *sds))
            rejected = [plain.p_value(copula - benchmark, lags) < 0.05 for lags in (quarter - 1, 0)]
            for subset in ("all", width, "I(2)" if code in (3, 6) else "I(1)", f"group {group}"):
                members.setdefault((subset, sample, case, quarter), []).append(
                    [size, gain(copula, benchmark), *rejected]
                )
    return [
        dict(zip(["subset", "sample", "case", "quarter"], labels, strict=True))
        | {"systems": len(found)}
        | dict(zip(["median_spread", "median_gain"], np.median(found, axis=0)[:2], strict=True))
        | dict(zip(["rejection_rate", "rejection_rate_without_hac"], np.mean(found, axis=0)[2:], strict=True))
        for labels, found in members.items()
    ]


def test_the_diagnosis_matches_a_plain_computation():
    table = study("baseline")["diagnosis"]()
    assert_table(table, plain_diagnosis(), ["subset", "sample", "case", "quarter"], 1e-6)
    assert {"too wide", "about right", "too narrow"} < set(table["subset"])


def test_chunks_and_workers_change_no_pair():
    """There are three pairs, so the last chunk is empty."""
    whole, parts = study("baseline", [(0, 10)], threads=2), study("baseline", [(0, 1), (1, 5), (5, 10)])
    assert whole["systems"]().equals(parts["systems"]())


def test_a_pairs_rows_do_not_depend_on_how_many_pairs_there_are():
    few, many = (study("baseline", [(0, 3)] * times)["systems"]() for times in (1, 7))
    np.testing.assert_allclose(
        many[["gain", "p_value"]], np.tile(few[["gain", "p_value"]], (7, 1)), rtol=1e-12
    )


def test_pairs_are_of_the_used_series_with_the_lower_group_first(tmp_path):
    (tmp_path / "provenance.csv").write_text(
        "series,status,code,group\nA,used,6.0,2.0\nB,used,5,1\nC,dropped,5,1\n"
    )
    series = read_series(tmp_path / "provenance.csv")
    assert series == {"A": (6, 2), "B": (5, 1)}
    assert draw_pairs(series, 1, SEED) == [("B", "A")]


def test_pairs_repeat_only_when_a_pairing_runs_out():
    sizes = {1: 19, 2: 26, 3: 4, 4: 16, 5: 35}
    series = {f"{group}-{i}": SeriesFacts(5, group) for group, size in sizes.items() for i in range(size)}
    pairs = draw_pairs(series, 65, seed=1)
    assert set(Counter((series[a].group, series[b].group) for a, b in pairs).values()) == {65}
    assert (len(pairs), len(set(pairs))) == (650, 649)


@pytest.mark.parametrize("groups", [1, 6])
def test_pairs_need_two_to_five_groups(groups):
    with pytest.raises(InputError, match=f"but there are {groups}"):
        draw_pairs({str(group): SeriesFacts(5, group) for group in range(groups)}, 1, SEED)


def test_a_window_must_suit_the_lags_and_the_sample():
    def allows(window, max_lags=MAX_LAGS):
        return PairDesign(**DESIGN | VARIANTS["baseline"] | {"max_lags": max_lags}).allows_window(window)

    assert [allows(60, max_lags) for max_lags in (23, 24)] == [True, False]
    assert [allows(months) for months in (60, 61)] == [True, False]
