"""From the records of one distance ahead to its rows of the tables of accuracy and calibration."""

import numpy as np
import pandas as pd

from densitypaths.arrays import Ints
from densitypaths.evaluation.score_ratios import LEVEL, fewest_forecasts, ratio_test
from densitypaths.evaluation.scores import PATH_SCORES, SCORES
from densitypaths.evaluation.uniformity import PitTests, pit_tests
from densitypaths.forecaster.backtest.records import WHOLE_PATH, Row
from densitypaths.forecaster.joining import METHODS

HELPS, HURTS, UNCLEAR = "helps", "hurts", "no clear difference"
SAME, TOO_SHORT = "same distribution", "too little history"


def judge(records: pd.DataFrame) -> tuple[list[Row], list[Row]]:
    """The records are of one distance ahead, oldest first."""
    ahead, methods = records["ahead"].iloc[0], [records[records["method"] == method] for method in METHODS]
    span = overlap_span(methods[0]["known"].to_numpy(), methods[0]["end"].to_numpy())
    if ahead == WHOLE_PATH:
        return _accuracy(ahead, PATH_SCORES, methods, span), []
    calibration = [_calibration(ahead, name, part, span) for name, part in zip(METHODS, methods, strict=True)]
    return _accuracy(ahead, SCORES, methods, span), calibration


def overlap_span(known: Ints, ends: Ints) -> int:
    """The most forecasts, its own included, that are made from one origin on before its target is known."""
    first_to_know = np.searchsorted(np.maximum.accumulate(known), ends)
    return max(1, int((first_to_know - np.arange(len(known))).max()))


def _accuracy(ahead: str, names: tuple[str, ...], methods: list[pd.DataFrame], span: int) -> list[Row]:
    copula, independent = (np.array([part[name] for name in names]) for part in methods)
    count, is_same = copula.shape[1], np.allclose(copula, independent, rtol=1e-9, atol=0)
    tests, rows = ratio_test(independent if is_same else copula, independent, span), []
    for name, ours, theirs, ratio, low, high, p_value in zip(names, copula, independent, *tests, strict=True):
        if is_same:
            verdict = SAME
        elif count < fewest_forecasts(name, span):
            verdict, low, high, p_value = TOO_SHORT, np.nan, np.nan, np.nan
        else:
            verdict = UNCLEAR if p_value >= LEVEL else HELPS if ours.mean() < theirs.mean() else HURTS
        rows.append(
            {
                "ahead": ahead,
                "score": name,
                "copula": ours.mean(),
                "independent": theirs.mean(),
                "ratio": ratio,
            }
            | {"p_value": p_value, "forecasts": count, "ratio_low": low, "ratio_high": high}
            | {"forecasts_needed": fewest_forecasts(name, span), "verdict": verdict}
        )
    return rows


def _calibration(ahead: str, method: str, records: pd.DataFrame, span: int) -> Row:
    tests = pit_tests(records["pit"].to_numpy(), span)
    is_too_short = len(records) < fewest_forecasts("crps", span)
    return {
        "ahead": ahead,
        "method": method,
        "coverage_50": records["inside_50"].mean(),
        "coverage_90": records["inside_90"].mean(),
        "mean_pit": records["pit"].mean(),
        "ks_rejects": tests.ks_p_value < LEVEL,
        "cvm_rejects": tests.cvm_p_value < LEVEL,
        "spread": tests.spread,
        "p_value": tests.p_value,
        "verdict": _fault(tests) or (TOO_SHORT if is_too_short else "no clear fault"),
    }


def _fault(tests: PitTests) -> str:
    """The larger one. A bias raises the spread, and too narrow a forecast makes a bias show by chance."""
    if tests.p_value >= LEVEL:
        return ""
    if tests.spread_p_value < LEVEL and tests.spread < 1:
        return "too wide"
    excess_variance = tests.spread**2 - tests.bias**2 - 1
    if excess_variance > tests.bias**2:
        return "too narrow"
    return "too low" if tests.bias > 0 else "too high"
