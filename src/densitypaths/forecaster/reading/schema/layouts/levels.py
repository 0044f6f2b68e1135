"""The levels of quantiles: the probabilities that their names stand for, and curves through them."""

import re

import numpy as np
from numpy.polynomial import polynomial

from densitypaths.arrays import Floats

_SHORT = re.compile(r"(q|p|quantile)?[ _]?(\d*\.?\d+(?:e-\d+)?) ?(%)?")
_NUMBER, _WORD = r"(\d+(?:[.,_]\d+)?)(?:st|nd|rd|th)?", r"(?:percentile|centile|pctile|pctl|pct|perc)"
# As in `10th percentile`, `gdp 2.5 percentile` and `percentile_10`, or `X2.5.`, which is what R makes of `2.5%`.
_IN_WORDS = re.compile(
    rf"(?:\D*|.* ){_NUMBER}[ _.-]?{_WORD}|(?:.*[ _])?{_WORD}[ _.-]?{_NUMBER}|x(\d+(?:\.\d+)?)\.",
    re.IGNORECASE,
)


def quantile_levels(names: list[str]) -> dict[str, float]:
    """Return the level of each name such as q05, p5, q2.5, q025, 0.05, 5% or median."""
    parts = {name: m.groups() for name in names if (m := _SHORT.fullmatch(name.casefold().replace(",", ".")))}
    # The same digits mean 2.5% in q025, q500, q975 and 25% in q025, q050, q075, so the names are read together.
    padded = all(re.fullmatch(r"0\d\d", digits) for _, digits, _ in parts.values())
    per_cent = any(float(digits) > 1 for _, digits, sign in parts.values() if not sign)
    levels = {}
    for name, (prefix, digits, sign) in parts.items():
        if prefix and not sign and not padded and digits.isdigit() and len(digits) > 2 and digits != "100":
            levels[name] = int(digits) / 10 ** len(digits)
        else:
            levels[name] = float(digits) / (100 if sign or per_cent else 1)
    return _with_median(levels, names)


def percentile_levels(names: list[str]) -> dict[str, float]:
    """Return the level of each name that spells out a percentile, such as `10th percentile`."""
    numbers = {
        name: next(filter(None, match.groups())) for name in names if (match := _IN_WORDS.fullmatch(name))
    }
    return _with_median(
        {name: float(re.sub("[,_]", ".", text)) / 100 for name, text in numbers.items()}, names
    )


def around_the_median(levels: dict[str, float]) -> bool:
    """Return whether there are levels on both sides of the median, all strictly between 0 and 1."""
    return bool(levels) and 0 < min(levels.values()) < 0.5 < max(levels.values()) < 1


def fit_in_normal_scores(scores: Floats, values: Floats, degree: int, at: Floats) -> Floats:
    """Fit a polynomial in the levels' normal scores to each row of values, and evaluate it `at` other scores."""
    return np.asarray(polynomial.polyval(at, polynomial.polyfit(scores, values.T, degree)), float)


def _with_median(levels: dict[str, float], names: list[str]) -> dict[str, float]:
    levels = {name: round(level, 10) for name, level in levels.items() if level <= 1}
    if levels and 0.5 not in levels.values():
        levels |= {name: 0.5 for name in names if name.casefold() == "median"}
    return levels
