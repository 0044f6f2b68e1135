"""Section 6.1: one job's share of the pairs."""

from functools import partial

import numpy as np

from densitypaths.replication.bivariate.forecasts import monthly_forecasts, quarterly_forecasts
from densitypaths.replication.bivariate.pairs import Catalogue, Pair, draw_pairs
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import Arrays, map_in_workers, stack


def forecast_pairs(
    data: Observations, series: Catalogue, design: PairDesign, seed: int, numbers: slice, threads: int = 1
) -> Arrays:
    """The quarterly forecasts of the pairs with these numbers. With a group missing, there may be none.

    pairs                            (pair, member)
    errors, copula_sd, benchmark_sd  (pair, sample, lag rule, member, origin, quarter)
    determinant                      (pair, sample, lag rule, member), the median over origins
    """
    pairs = draw_pairs(series, design.pairs_per_pairing, seed)[numbers]
    if not pairs:
        return {}
    found = map_in_workers(partial(_both_samples, data, series, design), pairs, threads, "FRED-MD pairs")
    return {"pairs": np.array(pairs), **stack(found)}


def _both_samples(data: Observations, series: Catalogue, design: PairDesign, pair: Pair) -> Arrays:
    def from_month(start: str) -> Arrays:
        forecasts = quarterly_forecasts(*monthly_forecasts(data, series, pair, start, design), design)
        return {
            "errors": forecasts.realised - forecasts.copula.mean,
            "copula_sd": forecasts.copula.sd,
            "benchmark_sd": forecasts.benchmark.sd,
            "determinant": np.median(np.linalg.det(forecasts.matrices), axis=-1),
        }

    full = from_month(design.samples.full)
    # A sample's start only sets the window's length, so with a window of its own a variant has one sample.
    return stack([full, full if design.window else from_month(design.samples.great_moderation)])
