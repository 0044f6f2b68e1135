"""The comparison of estimators on the baselines of the paper's three applications."""

from dataclasses import dataclass, replace

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.copula import independent_scores
from densitypaths.dependence.families import independence
from densitypaths.dependence.record import TrackRecord
from densitypaths.marginals.normal import Normal
from densitypaths.replication.at_risk.annual import AnnualDensities, scored_origins
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.bivariate.forecasts import monthly_forecasts, quarterly_design
from densitypaths.replication.bivariate.pairs import Catalogue, Pair
from densitypaths.replication.bivariate.settings import HORIZONS, PairDesign
from densitypaths.replication.extensions.comparison import EvaluationSample, PerfectDependence, fit_all
from densitypaths.replication.extensions.settings import ComparisonSizes
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import generator


@dataclass(frozen=True)
class SeriesLosses:
    """The results of all estimators on the forecasts of one series."""

    losses: np.ndarray  # (the benchmark and then COMPARED_ESTIMATORS, score, origin, target)
    repaired: Floats  # for each estimator, the share of its fits that gave a warning


def compare_on_annual_forecasts(
    densities: AnnualDensities, scoring: AnnualScoring, seed: int
) -> SeriesLosses:
    """Compare the estimators on Inflation-at-Risk or Growth-at-Risk, with the application's own window and draws."""
    origins = scored_origins(densities, scoring.first_year)
    horizons = len(densities.weights)
    independent = independent_scores(horizons + 1, scoring.draws, generator(seed, "extensions"))
    sample = EvaluationSample(
        densities.marginals, densities.outcomes, densities.weights[None], independent, scoring.draws
    )
    return _compare(sample, origins, scoring.t_r, refit_every=1)


def compare_on_pair(
    data: Observations,
    series: Catalogue,
    design: PairDesign,
    width: float,
    sizes: ComparisonSizes,
    seed: int,
    pair: Pair,
) -> list[SeriesLosses]:
    """Compare the estimators on both series of a FRED-MD pair, in the full sample and with fixed lags.

    Only the origins with a whole year of outcomes are scored.
    """
    independent = independent_scores(HORIZONS + 1, sizes.draws, generator(seed, "extensions", *pair))
    fitted, outcomes = monthly_forecasts(data, series, pair, design.samples.full, design, with_bic=False)
    densities = Normal(fitted.mean[0], width * fitted.sd[0])  # (member, origin, horizon)
    origins, weights, t_r = quarterly_design(design, outcomes.shape[1] - HORIZONS + 1)
    results = []
    for member in range(len(pair)):
        sample = EvaluationSample(densities[member], outcomes[member], weights, independent, sizes.path_draws)
        results.append(_compare(sample, origins, t_r, sizes.refit_every))
    return results


def _compare(sample: EvaluationSample, origins: Ints, t_r: int | None, refit_every: int) -> SeriesLosses:
    """Score the benchmark and every estimator at these origins, and refit the copulas at every `refit_every`-th.

    A fit uses the latest `t_r` PIT vectors that are complete at its origin, or all of them if `t_r` is None.
    """
    record = TrackRecord.of(sample.marginals, sample.outcomes)
    horizons = sample.outcomes.shape[1]
    losses, repaired = [], []
    for first in range(0, len(origins), refit_every):
        rows = origins[first : first + refit_every]
        stop = rows[0] - horizons + 1
        start = 0 if t_r is None else stop - t_r
        estimated, warned = fit_all(record[start:stop])
        copulas = [independence(horizons), *estimated, PerfectDependence(horizons)]
        batch = replace(sample, marginals=sample.marginals[rows], outcomes=sample.outcomes[rows])
        losses.append([batch.losses(*batch.forecast(copula)) for copula in copulas])
        repaired.append([*warned, False])  # perfect dependence estimates nothing, so it never warns
    return SeriesLosses(np.concatenate(losses, axis=2, dtype=np.float32), np.mean(repaired, axis=0))
