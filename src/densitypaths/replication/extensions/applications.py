"""The contest on the paper's three applications, each in its baseline."""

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
from densitypaths.replication.extensions.contest import Trial, fit_all
from densitypaths.replication.extensions.settings import ContestSizes
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import generator


@dataclass(frozen=True)
class Outcome:
    """One forecast series' part in the contest."""

    losses: np.ndarray  # (benchmark and then each estimator, score, origin, target)
    repaired: Floats  # each estimator's share of fits


def annual_contest(densities: AnnualDensities, scoring: AnnualScoring, seed: int) -> Outcome:
    """With the application's own window and number of draws."""
    rows, weights = scored_origins(densities, scoring.first_year), densities.weights
    independent = independent_scores(len(weights) + 1, scoring.draws, generator(seed, "extensions"))
    trial = Trial(densities.marginals, densities.outcomes, weights[None], independent, scoring.draws)
    return _contest(trial, np.split(rows, len(rows)), scoring.t_r)


def pair_contest(
    data: Observations,
    series: Catalogue,
    design: PairDesign,
    width: float,
    sizes: ContestSizes,
    seed: int,
    pair: Pair,
) -> list[Outcome]:
    """Both members of a pair, in the full sample with fixed lags, at the origins with a whole year of outcomes."""
    independent = independent_scores(HORIZONS + 1, sizes.draws, generator(seed, "extensions", *pair))
    fitted, outcomes = monthly_forecasts(data, series, pair, design.samples.full, design, with_bic=False)
    densities = Normal(fitted.mean[0], width * fitted.sd[0])  # (member, origin, horizon)
    origins, weights, t_r = quarterly_design(design, outcomes.shape[1] - HORIZONS + 1)
    batches = np.split(origins, range(sizes.refit_every, len(origins), sizes.refit_every))
    return [
        _contest(
            Trial(densities[member], outcomes[member], weights, independent, sizes.path_draws), batches, t_r
        )
        for member in range(len(pair))
    ]


def _contest(whole: Trial, batches: list[Ints], t_r: int | None) -> Outcome:
    """Each batch of origins takes the copulas of its first, from the latest `t_r` PIT vectors known there."""
    record, horizons = TrackRecord.of(whole.marginals, whole.outcomes), whole.outcomes.shape[1]
    losses, repaired = [], []
    for rows in batches:
        stop = rows[0] - horizons + 1
        copulas, warned = fit_all(record[stop - t_r if t_r else 0 : stop])
        trial = replace(whole, marginals=whole.marginals[rows], outcomes=whole.outcomes[rows])
        losses.append(
            [trial.losses(*trial.forecast(copula)) for copula in (independence(horizons), *copulas)]
        )
        repaired.append(warned)
    return Outcome(np.concatenate(losses, axis=2, dtype=np.float32), np.mean(repaired, axis=0))
