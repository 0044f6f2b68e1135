"""The copula's gain before and after the end of the paper's sample.

Too few years have passed for a test or an interval. In their place, the latest three years are compared with
every three consecutive years of the paper's own sample.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.settings import BASELINE
from densitypaths.replication.since_the_paper.settings import PAPERS_END
from densitypaths.replication.summaries import labelled

WINDOW_YEARS = 3


class DatedScores(NamedTuple):
    """Both methods' losses, of shape (score, system, forecast). An at-risk application has one system."""

    periods: pd.PeriodIndex  # the period that each forecast is for
    copula: Floats
    benchmark: Floats

    def ratios(self, chosen: np.ndarray) -> Floats:
        """Return for each score the copula's loss over the benchmark's, each summed over the chosen forecasts.

        With several systems, this is the median of their ratios.
        """
        by_system = self.copula[..., chosen].sum(axis=-1) / self.benchmark[..., chosen].sum(axis=-1)
        return np.median(by_system, axis=1)


def gain_tables(application: str, variants: Mapping[str, DatedScores]) -> dict[str, pd.DataFrame]:
    """Return one application's tables by name. `summary` and `cumulative` hold the baseline alone."""
    papers_end = pd.Period(PAPERS_END[application])
    parts: dict[str, list[pd.DataFrame]] = {"variants": [], "windows": [], "losing_runs": []}
    for variant, scores in variants.items():
        windows = _windows_table(scores, papers_end)
        parts["variants"].append(labelled(_summary_table(scores, papers_end), variant=variant))
        parts["windows"].append(labelled(windows, variant=variant))
        parts["losing_runs"].append(labelled(_losing_runs_table(windows), variant=variant))
    tables = {
        "summary": _summary_table(variants[BASELINE], papers_end),
        "cumulative": _cumulative_table(variants[BASELINE]),
        **{name: pd.concat(by_variant, ignore_index=True) for name, by_variant in parts.items()},
    }
    return {name: labelled(table, application=application) for name, table in tables.items()}


def _summary_table(scores: DatedScores, papers_end: pd.Period) -> pd.DataFrame:
    """Tabulate the score ratios over the paper's sample, the time since, and both together."""
    is_since = np.asarray(scores.periods > papers_end)
    rows = []
    for period, chosen in {"paper": ~is_since, "since": is_since, "whole": np.ones_like(is_since)}.items():
        if chosen.any():
            first, last = str(scores.periods[chosen].min()), str(scores.periods[chosen].max())
            for score, ratio in zip(SCORES, scores.ratios(chosen), strict=True):
                rows.append((period, score, ratio, chosen.sum(), first, last))
    return pd.DataFrame(rows, columns=["period", "score", "ratio", "forecasts", "first", "last"])


def _cumulative_table(scores: DatedScores) -> pd.DataFrame:
    """Tabulate the loss that the copula has saved up to each period, in per cent of the benchmark's total loss.

    It is the median over the systems, and so ends at 100 (1 - ratio) for the ratio of the whole sample.
    """
    saved = 100 * (scores.benchmark - scores.copula) / scores.benchmark.sum(axis=-1, keepdims=True)
    rows = []
    for period in scores.periods.unique().sort_values():
        gains = np.median(saved[..., scores.periods <= period].sum(axis=-1), axis=1)
        rows += [(str(period), score, gain) for score, gain in zip(SCORES, gains, strict=True)]
    return pd.DataFrame(rows, columns=["period", "score", "gain"])


def _windows_table(scores: DatedScores, papers_end: pd.Period) -> pd.DataFrame:
    """Tabulate the score ratios in each calendar year, and over every three consecutive years.

    `years_lost` counts a window's years in which the ratio exceeds one. `period` says whether the window lies in
    the paper's sample ("paper"), after it ("since"), or across its end ("both"). An unfinished year is left out.
    """
    year_of_forecast = scores.periods.year.to_numpy()
    last_whole_year = (scores.periods.max() + 1).year - 1
    years = range(year_of_forecast.min(), last_whole_year + 1)
    is_lost = {year: scores.ratios(year_of_forecast == year) > 1 for year in years}
    rows = []
    for length in (1, WINDOW_YEARS):
        for first in range(years.start, years.stop - length + 1):
            last = first + length - 1
            if last <= papers_end.year:
                period = "paper"
            elif first > papers_end.year:
                period = "since"
            else:
                period = "both"
            ratios = scores.ratios((first <= year_of_forecast) & (year_of_forecast <= last))
            years_lost = np.sum([is_lost[year] for year in range(first, last + 1)], axis=0)
            for score, ratio, lost in zip(SCORES, ratios, years_lost, strict=True):
                rows.append((first, last, score, length, period, ratio, lost))
    columns = ["first_year", "last_year", "score", "years", "period", "ratio", "years_lost"]
    return pd.DataFrame(rows, columns=columns)


def _losing_runs_table(windows: pd.DataFrame) -> pd.DataFrame:
    """Compare the latest three years with the three-year windows in the paper's sample, which overlap.

    The columns that begin with `paper_` count the years or the windows of that sample: all of them, those that the
    copula loses (a window, in each of its years), and those with a ratio at least as high as the latest.
    """
    rows = []
    for score, of_score in windows.groupby("score", sort=False):
        long_windows = of_score[of_score["years"] == WINDOW_YEARS]
        if long_windows.empty:
            continue
        latest = long_windows.iloc[-1]
        paper_years = of_score[(of_score["years"] == 1) & (of_score["period"] == "paper")]
        paper_windows = long_windows[long_windows["period"] == "paper"]
        rows.append(
            {
                "score": score,
                **latest[["first_year", "last_year", "ratio", "years_lost"]],
                "paper_years": len(paper_years),
                "paper_years_lost": paper_years["years_lost"].sum(),
                "paper_windows": len(paper_windows),
                "paper_windows_lost": (paper_windows["years_lost"] == WINDOW_YEARS).sum(),
                "paper_windows_as_bad": (paper_windows["ratio"] >= latest["ratio"]).sum(),
                "paper_worst_ratio": paper_windows["ratio"].max(),
            }
        )
    return pd.DataFrame(rows)
