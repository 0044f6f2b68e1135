"""The tables behind figure S1. The forecasts themselves are those of section 6, whose tests check them."""

import numpy as np
import pandas as pd
import pytest
from scoringrules import crps_normal

from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.bivariate.chunks import forecast_pairs
from densitypaths.replication.bivariate.pairs import SeriesFacts
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.data.provenance import NOT_PINNED
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.since_the_paper.applications import growth_scores, pair_scores
from densitypaths.replication.since_the_paper.figures import cumulative_gains, later_data_note
from densitypaths.replication.since_the_paper.gains import DatedScores, gain_tables
from densitypaths.replication.since_the_paper.settings import later_inflation_designs


def noise(names, first, last, frequency):
    periods = pd.period_range(first, last, freq=frequency).astype(str).tolist()
    rng = np.random.default_rng(5)
    return Observations(periods, {name: rng.standard_normal(len(periods)) for name in names})


def until(data, last):
    stop = data.periods.index(last) + 1
    return Observations(data.periods[:stop], {name: values[:stop] for name, values in data.series.items()})


def three_systems(periods):
    """The middle system scores 1, 2, 1 and 6 against 2, 2, 4 and 2; each later score adds one to the benchmark's."""
    copula = np.array([[0.1], [1], [9]]) * [1, 2, 1, 6]
    benchmark = np.array([2, 2, 4, 2]) + np.arange(len(SCORES))[:, None, None] + np.zeros((3, 1))
    return DatedScores(periods, np.broadcast_to(copula, benchmark.shape), benchmark)


def test_ratios_and_cumulative_gains_of_a_case_worked_by_hand():
    periods = pd.PeriodIndex(["2019Q4", "2020Q1", "2019Q3", "2020Q1"], freq="Q")
    tables = gain_tables("fred_md", {"baseline": three_systems(periods)})
    summary, cumulative = (tables[name].set_index("score") for name in ("summary", "cumulative"))
    assert list(tables["summary"]) == [
        "application",
        "period",
        "score",
        "ratio",
        "forecasts",
        "first",
        "last",
    ]
    assert summary.loc[SCORES[0]].to_numpy().tolist() == [
        ["fred_md", "paper", 2 / 6, 2, "2019Q3", "2019Q4"],
        ["fred_md", "since", 8 / 4, 2, "2020Q1", "2020Q1"],
        ["fred_md", "whole", 10 / 10, 4, "2019Q3", "2020Q1"],
    ]
    assert list(summary.loc[SCORES[1], "ratio"]) == [2 / 8, 8 / 6, 10 / 14]
    assert list(cumulative.loc[SCORES[0], "period"]) == ["2019Q3", "2019Q4", "2020Q1"]
    assert list(cumulative.loc[SCORES[0], "gain"]) == pytest.approx([30, 40, 0])


def one_system(periods, copula):
    """The benchmark's loss is one in each period, under every scoring rule."""
    copula = np.broadcast_to(np.array(copula, float), (len(SCORES), 1, len(periods)))
    return DatedScores(periods, copula, np.ones_like(copula))


def test_the_latest_three_years_are_compared_with_those_of_the_papers_sample():
    years = pd.period_range("2016", "2025", freq="Y")
    losses = [2, 2, 2, 0.5, 0.5, 8, 0.5, 1.5, 3, 3]  # the paper ends with the seventh
    variants = {"baseline": one_system(years, losses), "c2": one_system(years, [0.5] * 10)}
    tables = gain_tables("inflation_at_risk", variants)
    windows = tables["windows"].query("variant == 'baseline' and score == 'crps' and years == 3")
    assert list(windows["ratio"]) == pytest.approx([2, 1.5, 1, 3, 3, 10 / 3, 5 / 3, 2.5])
    assert list(windows["years_lost"]) == [3, 2, 1, 1, 1, 2, 2, 3]
    assert list(windows["period"]) == ["paper"] * 5 + ["both"] * 2 + ["since"]
    assert tables["losing_runs"].query("score == 'crps'").iloc[0].to_dict() == {
        "application": "inflation_at_risk",
        "variant": "baseline",
        "score": "crps",
        "first_year": 2023,
        "last_year": 2025,
        "ratio": 2.5,
        "years_lost": 3,
        "paper_years": 7,
        "paper_years_lost": 4,
        "paper_windows": 5,
        "paper_windows_lost": 1,
        "paper_windows_as_bad": 2,
        "paper_worst_ratio": 3,
    }
    since = tables["variants"].query("period == 'since' and score == 'crps'")
    assert dict(zip(since["variant"], since["ratio"], strict=True)) == {"baseline": 2.5, "c2": 0.5}


def test_quarters_are_pooled_by_calendar_year_and_an_unfinished_year_is_left_out():
    quarters = pd.period_range("2019Q1", "2021Q2", freq="Q")
    windows = gain_tables("fred_md", {"baseline": one_system(quarters, range(10))})["windows"]
    rows = windows.query("score == 'crps'")[["first_year", "period", "ratio"]]
    assert rows.to_numpy().tolist() == [[2019, "paper", 1.5], [2020, "since", 5.5]]


def test_the_later_years_take_the_variants_with_another_penalty(paper_config):
    section = paper_config["inflation_at_risk"]
    designs = later_inflation_designs({variant["name"]: section | variant for variant in section["variants"]})
    assert list(designs) == ["baseline", "median_lambda", "c2", "raw_c2", "l1qr"]
    assert {design["last_origin"] for design in designs.values()} == {"latest"}


def test_the_figure_draws_each_gain_at_its_periods_end_and_marks_the_papers():
    periods = {
        "fred_md": pd.period_range("2019Q3", periods=4, freq="Q"),
        "inflation_at_risk": pd.period_range("2021", periods=4, freq="Y"),
        "growth_at_risk": pd.period_range("2014", periods=4, freq="Y"),
    }
    tables = [
        gain_tables(name, {"baseline": three_systems(index)})["cumulative"] for name, index in periods.items()
    ]
    axes = cumulative_gains(pd.concat(tables)).axes
    for ax, papers_end in zip(axes, (2020, 2023, 2016), strict=True):
        [crps] = [line for line in ax.lines if line.get_label() == "CRPS"]
        assert list(crps.get_ydata()) == pytest.approx([0, 10, 10, 40, 0])
        assert crps.get_xdata()[2] == ax.patches[0].get_x() == papers_end


def test_the_figures_note_describes_the_data_from_their_provenance():
    rows = [
        ("fred_md", "AAA", "missing", None, None),
        ("fred_md", "RPI", "used", "2025-03", "2025-02"),
        ("fred_md", "HOUST", "dropped", "2025-03", "2025-02"),
        ("inflation", "CPIAUCSL", "used", "2025-03", "2025-02"),
        ("inflation", "TCU", "used", "undated", "2022-12"),
        ("inflation", "MVATOTASSS", "missing", None, None),
        ("inflation", "USACPIALLMINMEI", "used", "undated", "2023-10"),
        ("growth", "growth", "used", "undated", "2024Q4"),
        ("growth", "nfci", "used", "undated", "2025Q1"),
    ]
    provenance = pd.DataFrame(rows, columns=["dataset", "series", "status", "vintage", "last"])
    provenance["note"] = np.where(provenance["series"] == "TCU", f"{NOT_PINNED}: from FRED", None)
    note = later_data_note([table for _, table in provenance.groupby("dataset")])
    assert "vintage of March 2025, which lacks 1 of" in note and "through 2024Q4" in note
    assert (
        "Of the 3 series in the inflation regressions, 2 are missing or end before 2025. For 1 of them"
        in note
    )


@pytest.mark.parametrize("origin_month", ["last", "first"])
def test_the_pairs_within_the_papers_period_are_those_of_data_that_end_with_it(origin_month):
    data, series = noise("AB", "2005-01", "2021-06", "M"), {"A": SeriesFacts(2, 1), "B": SeriesFacts(2, 2)}
    design = PairDesign(
        pairs_per_pairing=1,
        samples={"full": "2007-01", "great_moderation": "2009-01"},
        first_origin="2013-12",
        first_evaluation="2016-12",
        fixed_lags=1,
        max_lags=2,
        origin_month=origin_month,
        t_r=30,
    )
    summary = gain_tables("fred_md", {"baseline": pair_scores(data, series, design, 1, 1)})["summary"]
    row = summary.set_index(["period", "score"]).loc["paper", "crps"]

    [made] = forecast_pairs(until(data, "2019-12"), series, [design], 1, slice(0, 1))
    errors, *widths = (made[name][0, 0, 0] for name in ("errors", "copula_sd", "benchmark_sd"))
    copula, benchmark = (np.nansum(crps_normal(errors, 0, sd), axis=(1, 2)) for sd in widths)
    assert row["ratio"] == pytest.approx(np.median(copula / benchmark), rel=1e-3)
    assert list(row[["forecasts", "first", "last"]]) == [12 + 11 + 10 + 9, "2017Q1", "2019Q4"]


def test_an_at_risk_ratio_within_the_papers_period_is_that_of_data_that_end_with_it():
    data = noise(["growth", "nfci"], "1995Q1", "2018Q2", "Q")
    design = GrowthDesign(
        start="1995Q1", first_origin="2008Q1", quantiles=[0.05, 0.25, 0.75, 0.95], max_dof=3
    )
    scoring = AnnualScoring(first_year=2013, draws=128, resamples=10)
    summary = gain_tables("growth_at_risk", {"baseline": growth_scores(data, design, scoring, 1)})["summary"]
    densities = growth_densities(until(data, "2015Q4"), design, "baseline")
    shorter = annual_tables(densities, scoring, "baseline", 1)["summary"]
    assert list(summary.query("period == 'paper'")["ratio"]) == pytest.approx(list(shorter["ratio"]))
    assert set(summary.query("period == 'since'")["last"]) == {"2017"}
    assert shorter[["p_value", "low", "high"]].isna().all(axis=None)  # three years allow no test
