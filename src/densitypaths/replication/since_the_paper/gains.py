"""The copula's gain before and after the paper's end. Too few years have passed for a test or an interval."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.since_the_paper.settings import PAPERS_END
from densitypaths.replication.summaries import labelled


class DatedScores(NamedTuple):
    """The scores are (score, system, forecast). An at-risk application has one system."""

    periods: pd.PeriodIndex  # that each forecast is for
    copula: Floats
    benchmark: Floats


def gain_tables(application: str, scores: DatedScores) -> dict[str, pd.DataFrame]:
    is_since = np.asarray(scores.periods > pd.Period(PAPERS_END[application]))
    tables = {"summary": _summary(scores, is_since), "cumulative": _cumulative(scores)}
    return {name: labelled(table, application=application) for name, table in tables.items()}


def _summary(scores: DatedScores, is_since: np.ndarray) -> pd.DataFrame:
    """The copula's summed score over the benchmark's, as the median over the systems."""
    rows = []
    for period, chosen in {"paper": ~is_since, "since": is_since, "whole": np.ones_like(is_since)}.items():
        if chosen.any():
            ratios = scores.copula[..., chosen].sum(axis=-1) / scores.benchmark[..., chosen].sum(axis=-1)
            first, last = str(scores.periods[chosen].min()), str(scores.periods[chosen].max())
            rows += [
                (period, score, ratio, chosen.sum(), first, last)
                for score, ratio in zip(SCORES, np.median(ratios, axis=1), strict=True)
            ]
    return pd.DataFrame(rows, columns=["period", "score", "ratio", "forecasts", "first", "last"])


def _cumulative(scores: DatedScores) -> pd.DataFrame:
    """What the copula has saved up to each period, in per cent of the benchmark's score over the whole sample.

    It is the median over the systems, and so ends at 100 (1 - ratio) of the whole sample.
    """
    saved = 100 * (scores.benchmark - scores.copula) / scores.benchmark.sum(axis=-1, keepdims=True)
    rows = []
    for period in scores.periods.unique().sort_values():
        gains = np.median(saved[..., scores.periods <= period].sum(axis=-1), axis=1)
        rows += [(str(period), score, gain) for score, gain in zip(SCORES, gains, strict=True)]
    return pd.DataFrame(rows, columns=["period", "score", "gain"])
