"""Section 6.1: one job's share of the pairs."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.marginals.normal import Normal
from densitypaths.replication.bivariate.forecasts import monthly_forecasts, quarterly_forecasts
from densitypaths.replication.bivariate.pairs import Catalogue, Pair, draw_pairs
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import Arrays, map_in_workers, stack


def forecast_pairs(
    data: Observations,
    series: Catalogue,
    designs: Sequence[PairDesign],
    seed: int,
    numbers: slice,
    threads: int = 1,
) -> list[Arrays]:
    """For each design, the quarterly forecasts of the pairs with these numbers. Without a group, there may be none.

    pairs                            (pair, member)
    errors, copula_sd, benchmark_sd  (pair, sample, lag rule, member, origin, quarter)
    determinant                      (pair, sample, lag rule, member), the median over origins

    The designs are variants of one exercise, so those with the same window share their regressions.
    """
    pairs = draw_pairs(series, designs[0].pairs_per_pairing, seed)[numbers]
    if not pairs:
        return [{} for _ in designs]
    by_pair = map_in_workers(partial(_one_pair, data, series, designs), pairs, threads, "FRED-MD pairs")
    return [{"pairs": np.array(pairs), **stack(by_design)} for by_design in zip(*by_pair, strict=True)]


def _one_pair(
    data: Observations, series: Catalogue, designs: Sequence[PairDesign], pair: Pair
) -> list[Arrays]:
    regressions: dict[tuple[str, int | None], tuple[Normal, Floats]] = {}

    def from_month(start: str, design: PairDesign) -> Arrays:
        if (start, design.window) not in regressions:
            regressions[start, design.window] = monthly_forecasts(data, series, pair, start, design)
        forecasts = quarterly_forecasts(*regressions[start, design.window], design)
        return {
            "errors": forecasts.realised - forecasts.copula.mean,
            "copula_sd": forecasts.copula.sd,
            "benchmark_sd": forecasts.benchmark.sd,
            "determinant": np.median(np.linalg.det(forecasts.matrices), axis=-1),
        }

    def both_samples(design: PairDesign) -> Arrays:
        full = from_month(design.samples.full, design)
        # A sample's start only sets the window's length, so with a window of its own a variant has one sample.
        return stack([full, full if design.window else from_month(design.samples.great_moderation, design)])

    return [both_samples(design) for design in designs]
