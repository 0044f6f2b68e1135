"""How unsure a target's width is, because the dependence was estimated from a finite history."""

import warnings

import numpy as np
from scipy.special import stdtrit

from densitypaths.arrays import Floats
from densitypaths.dependence.estimators import estimate
from densitypaths.dependence.record import TrackRecord
from densitypaths.errors import DependenceWarning

_BLOCKS = 6
_DRAWS = 2048  # enough to find how a target depends on each horizon
_CONFIDENCE = 0.9
_UNSEEN_VARIANCE = (
    1 / 8
)  # of the log width, for each outcome: chosen so that the range holds on the paper's process


def width_range(
    record: TrackRecord, dependence: str, half_life: float | None, paths: Floats, values: Floats
) -> Floats:
    """Factors (target, [low, high]) by which each target's true spread may differ from its estimate, about 90% sure.

    `values` (target, draw) are the targets of the copula's `paths` (horizon, draw). The copula is estimated again
    without each of a few blocks of origins: a jackknife. It cannot see what an estimator assumes wrongly at every
    origin, nor errors in the marginals.
    """
    record = record[record.observed.any(axis=1)]
    blocks = np.array_split(np.arange(len(record)), min(_BLOCKS, len(record)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DependenceWarning)  # the fit to all origins has given them
        matrices = np.array(
            [
                estimate(record[np.delete(np.arange(len(record)), block)], dependence, half_life).correlation
                for block in blocks
            ]
        )
    loadings = _loadings(paths[:, :_DRAWS], values[:, :_DRAWS])
    log_widths = np.log(((loadings @ matrices) * loadings).sum(axis=-1).clip(1e-300)) / 2  # (block, target)
    variance = (len(blocks) - 1) * log_widths.var(axis=0) * _overlap_factor(record, blocks)
    # No block reveals an error that all revisions share. It matters as far as a target spans several horizons.
    sizes, outcomes = np.abs(loadings), len(np.unique(record.targets[record.observed]))
    across_horizons = 1 - (sizes**2).sum(axis=1).clip(1e-300) / (sizes.sum(axis=1) ** 2).clip(1e-300)
    variance += across_horizons**2 * _UNSEEN_VARIANCE / outcomes
    margin = stdtrit(len(blocks) - 1, (1 + _CONFIDENCE) / 2) * np.sqrt(variance)
    return np.exp(margin[:, None] * [-1, 1])


def _loadings(paths: Floats, values: Floats) -> Floats:
    """How far each target moves with one standard deviation of each horizon, as (target, horizon)."""
    centred = paths - paths.mean(axis=1, keepdims=True)
    spreads = centred.std(axis=1, keepdims=True)
    standard = centred / np.where(spreads > 0, spreads, 1)
    moves = values - values.mean(axis=1, keepdims=True)
    return np.linalg.lstsq(standard @ standard.T, standard @ moves.T)[0].T


def _overlap_factor(record: TrackRecord, blocks: list[np.ndarray]) -> float:
    """By how much the jackknife understates a variance, since neighbouring blocks share outcomes.

    The errors of two origins are taken to be correlated by the share of their periods that they have in common.
    """
    periods, span = record.periods, int(record.steps[-1])
    reach = np.searchsorted(periods, periods + span)  # the first origin that shares nothing with each
    block_of = np.repeat(np.arange(len(blocks)), [len(block) for block in blocks])
    total = within = float(len(periods))
    for lag in range(1, int((reach - np.arange(len(periods))).max())):
        shared = (1 - (periods[lag:] - periods[:-lag]) / span).clip(0)
        total += 2 * (shared**2).sum()  # products of errors are correlated by the square
        within += 2 * (shared**2)[block_of[lag:] == block_of[:-lag]].sum()
    return (len(blocks) - 1) * total / max(len(blocks) * within - total, 1.0)
