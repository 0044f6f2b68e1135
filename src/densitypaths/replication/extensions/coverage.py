"""Does the interval for a sum cover, on a process that is drawn at random and forecast exactly?

The sum's error is Normal, and so is its density under any matrix. Its coverage and its expected CRPS then follow from
the two standard deviations, with no draws.
"""

import warnings

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.linalg import toeplitz
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats
from densitypaths.dependence.estimators import ESTIMATORS, estimate
from densitypaths.dependence.matrices import normalised
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.uncertainty import NEGLIGIBLE, Width, error_ratio, past_scores
from densitypaths.errors import DependenceWarning
from densitypaths.marginals.normal import Normal
from densitypaths.replication.extensions.processes import FAMILIES, log_uniform
from densitypaths.replication.extensions.settings import CoverageDesign
from densitypaths.replication.running.iterations import Arrays, generator, stack

GAUSSIAN_ESTIMATORS = [name for name in ESTIMATORS if name not in ("student-t", "schaake")]
_INTERVAL_END = ndtri(0.95)
_STANDARD_DRAWS = ndtri((np.arange(4096) + 0.5) / 4096)  # evenly spread quantiles stand for a Normal's draws


def iteration(design: CoverageDesign, seed: int, number: int) -> Arrays:
    """One process of each family. The arrays are (family, each estimator and then the true matrix)."""
    results = []
    for family, draw_responses in FAMILIES.items():
        rng = generator(seed, "coverage", family, number)
        horizons, origins = (
            round(log_uniform(least, most, rng)) for least, most in (design.horizons, design.origins)
        )
        spacing = rng.choice([1, round(log_uniform(2, horizons - 1, rng)), horizons])
        loadings = np.tril(toeplitz(draw_responses(horizons, rng)))
        results.append(judge(exact_record(loadings, origins, spacing, rng), loadings @ loadings.T))
    return stack(results)


def exact_record(loadings: Floats, origins: int, spacing: int, rng: np.random.Generator) -> TrackRecord:
    """Of a forecaster who knows the model. `loadings` (horizon, period) give her errors from the shocks to come."""
    horizons, periods = len(loadings), spacing * np.arange(origins)
    shocks = rng.standard_normal(periods[-1] + horizons)
    errors = sliding_window_view(shocks, horizons)[periods] @ loadings.T
    marginals = Normal(np.zeros(errors.shape), np.linalg.norm(loadings, axis=1))
    return TrackRecord.of(marginals, errors, periods)


def judge(record: TrackRecord, covariance: Floats) -> Arrays:
    """How each estimator, and then the true matrix, does on the sum of errors with this covariance."""
    with warnings.catch_warnings(action="ignore", category=DependenceWarning):  # estimators.csv counts them
        matrices = [estimate(record, name).correlation for name in GAUSSIAN_ESTIMATORS]
    sds, true_sd = np.sqrt(covariance.diagonal()), np.sqrt(covariance.sum())
    stated_sds = np.array([np.sqrt(sds @ matrix @ sds) for matrix in (*matrices, normalised(covariance))])

    # The check that `transform` makes of the width.
    scores = past_scores(record)
    of_horizons = error_ratio(scores.ravel(), _STANDARD_DRAWS)
    widths = [Width.of(sds @ scores, sd * _STANDARD_DRAWS, record.periods, len(sds)) for sd in stated_sds]
    low, high = np.transpose([width.range() for width in widths])
    warned = np.array([width.contradicts_matrix(of_horizons) for width in widths])

    true_multiples = true_sd / stated_sds
    return {
        "coverage": 2 * ndtr(_INTERVAL_END / true_multiples) - 1,
        "crps_ratio": expected_crps(stated_sds, true_sd) / expected_crps(np.linalg.norm(sds), true_sd),
        "range_holds": (low <= true_multiples) & (true_multiples <= high),
        "warned": warned,
        "warned_falsely": warned & (np.abs(np.log(true_multiples)) < np.log(NEGLIGIBLE)),
    }


def expected_crps(stated_sd: Floats | np.floating, true_sd: float) -> Floats:
    """Of a Normal density with the right mean: E|X - Y| - E|X - X'| / 2, for draws X and X' and the outcome Y."""
    return (np.sqrt(2) * np.hypot(stated_sd, true_sd) - stated_sd) / np.sqrt(np.pi)


def coverage_table(arrays: Arrays) -> pd.DataFrame:
    """coverage.csv, from the arrays of `iteration` with a first axis over the iterations."""
    estimators = [*GAUSSIAN_ESTIMATORS, "population"]
    groups = {family: [position] for position, family in enumerate(FAMILIES)}
    groups["all"] = list(range(len(FAMILIES)))
    tables = []
    for family, positions in groups.items():
        by_process = {
            name: values[:, positions].reshape(-1, len(estimators)) for name, values in arrays.items()
        }
        coverage = by_process["coverage"]
        lead = coverage - coverage[:, [estimators.index("spearman")]]
        columns = {
            "family": family,
            "estimator": estimators,
            "coverage": coverage.mean(axis=0),
            "se": coverage.std(axis=0, ddof=1) / np.sqrt(len(coverage)),
            "minus_spearman": lead.mean(axis=0),
        }
        for name in ("crps_ratio", "range_holds", "warned", "warned_falsely"):
            columns[name] = by_process[name].mean(axis=0)
        tables.append(pd.DataFrame(columns).assign(processes=len(coverage)))
    return pd.concat(tables, ignore_index=True)
