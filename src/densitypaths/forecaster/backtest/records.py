"""Score one origin's forecasts by both methods."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.evaluation.path_scores import path_scores
from densitypaths.evaluation.scores import LEVELS, PATH_SCORES, SCORES, grid_scores
from densitypaths.evaluation.uniformity import randomised_pits, share_inside
from densitypaths.forecaster.backtest.origins import Scorable
from densitypaths.forecaster.joining import METHODS, Joining
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.timeline import Origin
from densitypaths.marginals.draws import Draws

WHOLE_PATH = "whole path"
# What the tests need beside the public columns: the latest period known, the last one forecast, and the coverage.
WORKING_COLUMNS = ["known", "end", "inside_50", "inside_90"]
_PATH_DRAWS = 1024
_PAIRING_ROUNDS = 32  # with one, the energy score's verdict on a short history turns on the seed
_PROBE_DRAWS = 16
_ROUNDING = 1e-12  # weighted sums of the same counts can differ by this share
_SHOWN = {f"q{per_cent:02}": per_cent - 1 for per_cent in (5, 25, 50, 75, 95)}  # positions in LEVELS

Row = dict[str, Any]


def score_origin(joining: Joining, aim: Target, scorable: Scorable, draws: int, seed: int) -> list[Row]:
    """For each method, a row for each target that has an outcome, and one for the whole path if it has one."""
    origin, spans, outcomes = scorable
    paths = joining.paths(origin, joining.copula(origin), draws, seed + origin.position)
    copula, independent = (aim.all_values(origin, spans, paths[method]) for method in METHODS)
    uniforms = np.random.default_rng([seed, origin.position, 1]).random(len(spans))  # not the paths' numbers
    scored = []
    for at in np.flatnonzero(~np.isnan(outcomes)):
        # No copula changes one horizon's density, so any difference there would be simulation noise.
        is_same = rests_on_one_horizon(partial(aim.values, origin, spans[at]), paths["independent"])
        forecasts = Draws([independent[at] if is_same else copula[at], independent[at]])
        scored.append(_score_target(origin, spans[at], forecasts, outcomes[at], uniforms[at]))
    if len(origin.horizons) > 1 and not np.isnan(origin.outcomes).any():
        scored.append(_score_whole_path(origin, paths))
    common = {"origin": origin.label, "known": origin.period + origin.last_known}
    return [common | row for by_method in zip(*scored, strict=True) for row in by_method]


def _score_target(origin: Origin, span: Span, forecasts: Draws, outcome: float, uniform: float) -> list[Row]:
    """`forecasts` has one for each of METHODS, and `uniform` places the PIT within a point mass."""
    quantiles = forecasts.quantiles(LEVELS)
    rounding = _ROUNDING * np.abs(quantiles).max()
    below = (forecasts.values < outcome - rounding).mean(axis=1)
    at_or_below = (forecasts.values <= outcome + rounding).mean(axis=1)
    columns = {
        "pit": randomised_pits(below, at_or_below, np.array(uniform)),
        **{name: quantiles[:, position] for name, position in _SHOWN.items()},
        **dict(zip(SCORES, grid_scores(np.array(outcome), quantiles), strict=True)),
        "inside_50": share_inside(below, at_or_below, 0.5),
        "inside_90": share_inside(below, at_or_below, 0.9),
    }
    return [
        {"target": span.name, "ahead": span.ahead, "method": method, "outcome": outcome}
        | {name: values[index] for name, values in columns.items()}
        | {"end": origin.period + span.last}
        for index, method in enumerate(METHODS)
    ]


def _score_whole_path(origin: Origin, paths: dict[str, Floats]) -> list[Row]:
    outcomes, rows = origin.outcomes, []
    for method in METHODS:
        found = path_scores(outcomes, paths[method][:, :_PATH_DRAWS], _PAIRING_ROUNDS)
        rows.append(
            {"target": WHOLE_PATH, "ahead": WHOLE_PATH, "method": method}
            | dict(zip(PATH_SCORES, found, strict=True))
            | {"end": origin.targets[-1]}
        )
    return rows


def rests_on_one_horizon(target: Callable[[Floats], Floats], paths: Floats) -> bool:
    """Whether the target stays the same when all horizons but one take their values from other draws.

    A few draws find the only horizon that it could be, by halving, and all of them confirm it. So this holds for any
    target: a rate that is forecast directly, the last quarter of a year, one weight, or the user's function.
    """

    def ignores(horizons: np.ndarray, sample: Floats) -> bool:
        shuffled = sample.copy()
        shuffled[horizons] = sample[horizons, ::-1]
        return np.array_equal(target(shuffled), target(sample))

    few, suspects = np.ascontiguousarray(paths[:, :_PROBE_DRAWS]), np.arange(len(paths))
    while len(suspects) > 1:
        early, late = np.array_split(suspects, 2)
        if ignores(early, few):
            suspects = late
        elif ignores(late, few):
            suspects = early
        else:
            return False
    return ignores(np.arange(len(paths)) != suspects[0], paths)
