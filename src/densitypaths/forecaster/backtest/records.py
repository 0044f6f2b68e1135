"""Score one origin's forecasts, with the copula and with independent horizons."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.families import Copula
from densitypaths.evaluation.path_scores import path_scores
from densitypaths.evaluation.scores import LEVELS, PATH_SCORES, SCORES, grid_scores
from densitypaths.evaluation.uniformity import randomised_pits, share_inside
from densitypaths.forecaster.backtest.origins import ScorableOrigin
from densitypaths.forecaster.copula_source import METHODS
from densitypaths.forecaster.series.randomness import origin_seed, series_seed
from densitypaths.forecaster.simulation import draw_paths
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.timeline import Origin
from densitypaths.marginals.draws import Draws

WHOLE_PATH = "whole path"
# The statistical tests need these columns, which are then dropped: the latest period that was known at the origin,
# the last period of the target, and whether the outcome lay inside each interval.
INTERNAL_COLUMNS = ["known", "end", "inside_50", "inside_90"]
_DRAWS_FOR_PATH_SCORES = 1024
_PAIRING_ROUNDS = 32  # with only one, the energy score's verdict on a short history depends on the seed
_DRAWS_FOR_SEARCH = 16
_RELATIVE_ROUNDING = 1e-12  # weighted sums of the same counts can differ by this share
_POSITION_IN_LEVELS = {f"q{per_cent:02}": per_cent - 1 for per_cent in (5, 25, 50, 75, 95)}

Row = dict[str, Any]


def score_origin(
    target: Target, scorable: ScorableOrigin, copula: Copula, draws: int, seed: int
) -> list[Row]:
    """Return, for each method, a row for each target with an outcome, and one for the path if it is all observed."""
    origin, spans, outcomes = scorable
    seed = series_seed(seed, origin.timeline.stream)
    paths = draw_paths(origin, copula, draws, origin_seed(seed, origin.position))
    with_copula, independent = (target.all_values(origin, spans, paths[method]) for method in METHODS)
    # These break ties in the PITs, and are independent of the paths.
    uniforms = np.random.default_rng([seed, origin.position, 1]).random(len(spans))

    rows_by_target = []
    for index in np.flatnonzero(~np.isnan(outcomes)):
        span = spans[index]
        if depends_on_one_horizon(partial(target.values, origin, span), paths["independent"]):
            # A copula does not change one horizon's density, so any difference would be simulation noise.
            forecasts = Draws([independent[index], independent[index]])
        else:
            forecasts = Draws([with_copula[index], independent[index]])
        rows_by_target.append(_score_target(origin, span, forecasts, outcomes[index], uniforms[index]))
    if len(origin.horizons) > 1 and not np.isnan(origin.outcomes).any():
        rows_by_target.append(_score_whole_path(origin, paths))

    common = {"origin": origin.label, "known": origin.period + origin.last_known}
    rows_by_method = zip(*rows_by_target, strict=True)
    return [common | row for rows in rows_by_method for row in rows]


def _score_target(origin: Origin, span: Span, forecasts: Draws, outcome: float, uniform: float) -> list[Row]:
    """Return a row for each of METHODS, whose draws `forecasts` holds. `uniform` places a PIT within a point mass."""
    quantiles = forecasts.quantiles(LEVELS)
    rounding = _RELATIVE_ROUNDING * np.abs(quantiles).max()
    below = (forecasts.values < outcome - rounding).mean(axis=1)
    at_or_below = (forecasts.values <= outcome + rounding).mean(axis=1)
    columns = {
        "pit": randomised_pits(below, at_or_below, np.array(uniform)),
        **{name: quantiles[:, position] for name, position in _POSITION_IN_LEVELS.items()},
        **dict(zip(SCORES, grid_scores(np.array(outcome), quantiles), strict=True)),
        "inside_50": share_inside(below, at_or_below, 0.5),
        "inside_90": share_inside(below, at_or_below, 0.9),
    }
    return [
        {
            "target": span.name,
            "ahead": span.ahead,
            "method": method,
            "outcome": outcome,
            **{name: values[index] for name, values in columns.items()},
            "end": origin.period + span.last,
        }
        for index, method in enumerate(METHODS)
    ]


def _score_whole_path(origin: Origin, paths: dict[str, Floats]) -> list[Row]:
    """Return a row of multivariate scores for each of METHODS."""
    outcomes, rows = origin.outcomes, []
    for method in METHODS:
        scores = path_scores(outcomes, paths[method][:, :_DRAWS_FOR_PATH_SCORES], _PAIRING_ROUNDS)
        rows.append(
            {
                "target": WHOLE_PATH,
                "ahead": WHOLE_PATH,
                "method": method,
                **dict(zip(PATH_SCORES, scores, strict=True)),
                "end": origin.targets[-1],
            }
        )
    return rows


def depends_on_one_horizon(target: Callable[[Floats], Floats], paths: Floats) -> bool:
    """Return whether the target stays the same when all horizons but one take their values from other draws.

    A bisection on a few draws finds the only horizon that could matter, and all the draws then confirm it. This works
    for any target: a rate that is forecast directly, the last quarter of a year, one weight, or the user's function.
    """

    def ignores(horizons: np.ndarray, sample: Floats) -> bool:
        shuffled = sample.copy()
        shuffled[horizons] = sample[horizons, ::-1]
        return np.array_equal(target(shuffled), target(sample))

    few_paths = np.ascontiguousarray(paths[:, :_DRAWS_FOR_SEARCH])
    candidates = np.arange(len(paths))
    while len(candidates) > 1:
        early, late = np.array_split(candidates, 2)
        if ignores(early, few_paths):
            candidates = late
        elif ignores(late, few_paths):
            candidates = early
        else:
            return False
    return ignores(np.arange(len(paths)) != candidates[0], paths)
