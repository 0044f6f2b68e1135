"""Test the accuracy and the calibration of the forecasts for one distance ahead."""

import numpy as np
import pandas as pd

from densitypaths.arrays import Ints
from densitypaths.evaluation.score_ratios import LEVEL, fewest_forecasts, ratio_test
from densitypaths.evaluation.scores import PATH_SCORES, SCORES
from densitypaths.evaluation.uniformity import PitTests, pit_tests
from densitypaths.forecaster.backtest.records import WHOLE_PATH, Row
from densitypaths.forecaster.copula_source import METHODS

HELPS, HURTS, UNCLEAR = "helps", "hurts", "no clear difference"
SAME, TOO_SHORT = "same distribution", "too little history"


def accuracy_and_calibration(records: pd.DataFrame) -> tuple[list[Row], list[Row]]:
    """Return the rows of the two tables for one distance ahead, from its records in the order of their origins."""
    ahead = records["ahead"].iloc[0]
    copula, independent = (records[records["method"] == method] for method in METHODS)
    overlap = overlap_span(copula["known"].to_numpy(), copula["end"].to_numpy())
    if ahead == WHOLE_PATH:
        return _accuracy(PATH_SCORES, copula, independent, overlap), []
    calibration = [_calibration(copula, overlap), _calibration(independent, overlap)]
    return _accuracy(SCORES, copula, independent, overlap), calibration


def overlap_span(known: Ints, ends: Ints) -> int:
    """Return the largest number of consecutive forecasts that are made before the first one's outcome is known.

    For each origin, `known` is the latest period that was observed, and `ends` is the last period of the target.
    """
    first_origin_to_know = np.searchsorted(np.maximum.accumulate(known), ends)
    return max(1, int((first_origin_to_know - np.arange(len(known))).max()))


def _accuracy(
    score_names: tuple[str, ...], copula: pd.DataFrame, independent: pd.DataFrame, overlap: int
) -> list[Row]:
    """Return a row for each scoring rule, with the test that both methods are equally accurate."""
    copula_scores = np.array([copula[name] for name in score_names])
    independent_scores = np.array([independent[name] for name in score_names])
    are_same = np.allclose(copula_scores, independent_scores, rtol=1e-9, atol=0)
    tests = ratio_test(independent_scores if are_same else copula_scores, independent_scores, overlap)
    rows = []
    for index, (ratio, low, high, p_value) in enumerate(zip(*tests, strict=True)):
        copula_mean, independent_mean = copula_scores[index].mean(), independent_scores[index].mean()
        needed = fewest_forecasts(score_names[index], overlap)
        if are_same:
            verdict = SAME
        elif len(copula) < needed:
            verdict, low, high, p_value = TOO_SHORT, np.nan, np.nan, np.nan
        elif p_value >= LEVEL:
            verdict = UNCLEAR
        else:
            verdict = HELPS if copula_mean < independent_mean else HURTS
        rows.append(
            {
                "ahead": copula["ahead"].iloc[0],
                "score": score_names[index],
                "copula": copula_mean,
                "independent": independent_mean,
                "ratio": ratio,
                "p_value": p_value,
                "forecasts": len(copula),
                "ratio_low": low,
                "ratio_high": high,
                "forecasts_needed": needed,
                "verdict": verdict,
            }
        )
    return rows


def _calibration(records: pd.DataFrame, overlap: int) -> Row:
    """Return the row of one method, with its coverage and the tests of its PITs."""
    tests = pit_tests(records["pit"].to_numpy(), overlap)
    if tests.p_value >= LEVEL:
        verdict = TOO_SHORT if len(records) < fewest_forecasts("crps", overlap) else "no clear fault"
    else:
        verdict = _main_fault(tests)
    return {
        "ahead": records["ahead"].iloc[0],
        "method": records["method"].iloc[0],
        "coverage_50": records["inside_50"].mean(),
        "coverage_90": records["inside_90"].mean(),
        "mean_pit": records["pit"].mean(),
        "ks_rejects": tests.ks_p_value < LEVEL,
        "cvm_rejects": tests.cvm_p_value < LEVEL,
        "spread": tests.spread,
        "p_value": tests.p_value,
        "verdict": verdict,
    }


def _main_fault(tests: PitTests) -> str:
    """Name the larger of the bias and the wrong width, for forecasts whose calibration is rejected.

    Only one is named, because a bias also raises the spread, and too narrow a forecast shows a bias by chance.
    """
    if tests.spread_p_value < LEVEL and tests.spread < 1:
        return "too wide"
    excess_variance = tests.spread**2 - tests.bias**2 - 1
    if excess_variance > tests.bias**2:
        return "too narrow"
    return "too low" if tests.bias > 0 else "too high"
