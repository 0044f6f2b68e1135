"""Section 6.1: the forecasts for the share of the pairs that one job computes."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.marginals.normal import Normal
from densitypaths.replication.bivariate.forecasts import (
    apply_sd_rule,
    quarterly_forecasts,
    regression_forecasts,
)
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
    """Return, for each design, the quarterly forecasts of the pairs with these numbers.

    The designs must be variants of one exercise. The arrays of each have these axes:

    pairs                            (pair, member)
    errors, copula_sd, benchmark_sd  (pair, sample, lag rule, member, origin, quarter)
    determinant                      (pair, sample, lag rule, member), the median over origins

    If the data lack a group of series there are fewer pairs, and a chunk beyond the last pair has no arrays.
    """
    pairs = draw_pairs(series, designs[0].pairs_per_pairing, seed)[numbers]
    if not pairs:
        return [{} for _ in designs]
    by_pair = map_in_workers(partial(_forecast_pair, data, series, designs), pairs, threads, "FRED-MD pairs")
    by_design = zip(*by_pair, strict=True)
    return [{"pairs": np.array(pairs), **stack(results)} for results in by_design]


def _forecast_pair(
    data: Observations, series: Catalogue, designs: Sequence[PairDesign], pair: Pair
) -> list[Arrays]:
    """Return one pair's arrays under each design, with the two samples on their first axis."""

    @cache  # designs with the same window share their regressions
    def regressions(sample_start: str, window: int | None) -> tuple[Normal, Floats]:
        design = designs[0].model_copy(update={"window": window})
        return regression_forecasts(data, series, pair, sample_start, design)

    def forecast_sample(sample_start: str, design: PairDesign) -> Arrays:
        densities, outcomes = regressions(sample_start, design.window)
        forecasts = quarterly_forecasts(apply_sd_rule(densities, design.sd_rule), outcomes, design)
        return {
            "errors": forecasts.realised - forecasts.copula.mean,
            "copula_sd": forecasts.copula.sd,
            "benchmark_sd": forecasts.benchmark.sd,
            "determinant": np.median(np.linalg.det(forecasts.matrices), axis=-1),
        }

    results = []
    for design in designs:
        full = forecast_sample(design.samples.full, design)
        # A sample's start only sets the window's length, so the samples coincide if the design has its own window.
        great_moderation = full if design.window else forecast_sample(design.samples.great_moderation, design)
        results.append(stack([full, great_moderation]))
    return results
