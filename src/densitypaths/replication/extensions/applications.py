"""The contest on the paper's three applications, each in its baseline."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.copula import independent_scores
from densitypaths.dependence.families import independence
from densitypaths.dependence.record import TrackRecord
from densitypaths.marginals.base import Marginals
from densitypaths.replication.at_risk.annual import History, scored_origins
from densitypaths.replication.bivariate.systems import HORIZONS, monthly_forecasts, quarterly_design
from densitypaths.replication.extensions.contest import fit_all, losses
from densitypaths.replication.iterations import Settings, generator


@dataclass(frozen=True)
class Outcome:
    """One forecast series' part in the contest."""

    losses: np.ndarray  # (benchmark and then each estimator, score, origin, target)
    repaired: Floats  # each estimator's share of fits


def annual_contest(history: History, settings: Settings, seed: int) -> Outcome:
    """With the application's own window and number of draws."""
    rows, draws = scored_origins(history, settings["first_year"]), settings["draws"]
    scores = independent_scores(len(history.weights) + 1, draws, generator(seed, "extensions"))
    years = np.split(rows, len(rows))
    return _contest(
        history.marginals, history.outcomes, history.weights[None], years, settings.get("t_r"), scores, draws
    )


def pair_contest(
    levels: pd.DataFrame,
    codes: pd.Series,
    settings: Settings,
    sizes: Settings,
    seed: int,
    pair: tuple[str, str],
) -> list[Outcome]:
    """Both directions of a pair, in the full sample with fixed lags, at the origins with a whole year of outcomes.

    `settings` includes a variant's.
    """
    first = (pd.Period(settings["first_evaluation"]) - pd.Period(settings["first_origin"])).n
    scores = independent_scores(HORIZONS + 1, sizes["draws"], generator(seed, "extensions", *pair))
    found = []
    for *_, densities, outcomes in monthly_forecasts(
        levels[list(pair)], codes, settings["samples"]["full"], settings, with_bic=False
    ):
        origins, weights, count = quarterly_design(first, len(outcomes) - HORIZONS + 1, settings)
        batches = np.split(origins, range(sizes["refit_every"], len(origins), sizes["refit_every"]))
        found.append(_contest(densities, outcomes, weights, batches, count, scores, sizes["path_draws"]))
    return found


def _contest(
    marginals: Marginals,
    outcomes: Floats,
    weights: Floats,
    batches: list[Ints],
    count: int | None,
    scores: Floats,
    path_draws: int,
) -> Outcome:
    """Each batch of origins takes the copulas of its first, from the latest `count` PIT vectors known there."""
    record, horizons = TrackRecord.of(marginals, outcomes), outcomes.shape[1]
    found, repaired = [], []
    for rows in batches:
        stop = rows[0] - horizons + 1
        copulas, repairs = fit_all(record[stop - count if count else 0 : stop])
        entrants = [independence(horizons), *copulas]
        found.append(losses(entrants, marginals[rows], outcomes[rows], weights, scores, path_draws))
        repaired.append(repairs)
    return Outcome(np.concatenate(found, axis=2, dtype=np.float32), np.mean(repaired, axis=0))
