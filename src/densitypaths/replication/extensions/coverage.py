"""The coverage of each estimator's interval for a sum, on random processes whose single horizons are forecast exactly.

The sum's error is Normal, and so is its density under any matrix. Coverage and the expected CRPS therefore follow from
the true and the stated standard deviation, with no draws.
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
from densitypaths.dependence.overlap import Overlap, error_persistence
from densitypaths.dependence.past_errors import past_normal_scores
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.uncertainty import IntervalCount, WidthRatio
from densitypaths.errors import DependenceWarning
from densitypaths.marginals.normal import Normal
from densitypaths.replication.extensions.processes import FAMILIES, log_uniform
from densitypaths.replication.extensions.settings import CoverageDesign
from densitypaths.replication.running.iterations import Arrays, generator, stack

GAUSSIAN_ESTIMATORS = [name for name in ESTIMATORS if name not in ("student-t", "schaake")]
_INTERVAL_END = ndtri(0.95)
_WIDTH_TOLERANCE = 1.05  # a warning counts as false if the stated width is within this factor of the true one
_STANDARD_DRAWS = ndtri((np.arange(4096) + 0.5) / 4096)  # evenly spread quantiles stand for a Normal's draws


def iteration(design: CoverageDesign, seed: int, number: int) -> Arrays:
    """Simulate one process of each family. The results are (family, estimator), with the true matrix last."""
    results = []
    for family, draw_responses in FAMILIES.items():
        rng = generator(seed, "coverage", family, number)
        horizons = round(log_uniform(design.horizons[0], design.horizons[1], rng))
        origins = round(log_uniform(design.origins[0], design.origins[1], rng))
        spacing = rng.choice([1, round(log_uniform(2, horizons - 1, rng)), horizons])
        loadings = np.tril(toeplitz(draw_responses(horizons, rng)))
        record = exact_record(loadings, origins, spacing, rng)
        results.append(compare_estimators(record, loadings @ loadings.T))
    return stack(results)


def exact_record(loadings: Floats, origins: int, spacing: int, rng: np.random.Generator) -> TrackRecord:
    """Simulate the record of a forecaster who knows the model. Her errors are `loadings` times the future shocks."""
    horizons, periods = len(loadings), spacing * np.arange(origins)
    shocks = rng.standard_normal(periods[-1] + horizons)
    errors = sliding_window_view(shocks, horizons)[periods] @ loadings.T
    marginals = Normal(np.zeros(errors.shape), np.linalg.norm(loadings, axis=1))
    return TrackRecord.of(marginals, errors, periods)


def compare_estimators(record: TrackRecord, covariance: Floats) -> Arrays:
    """Evaluate each estimator, and then the true matrix, on the sum of errors that have this covariance."""
    with warnings.catch_warnings(action="ignore", category=DependenceWarning):  # estimators.csv counts them
        matrices = [estimate(record, name).correlation for name in GAUSSIAN_ESTIMATORS]
    sds, true_sd = np.sqrt(covariance.diagonal()), np.sqrt(covariance.sum())
    stated_sds = np.array([np.sqrt(sds @ matrix @ sds) for matrix in (*matrices, normalised(covariance))])

    # Repeat the check that `transform` makes against past errors. There are no ties, so the matrix plays no part.
    normal_scores = past_normal_scores(record, np.eye(len(sds)))
    past_sums = sds @ normal_scores
    overlap = Overlap.of(record.periods, len(sds), error_persistence(record, normal_scores))
    forecasts = [sd * _STANDARD_DRAWS for sd in stated_sds]
    low, high = np.transpose([WidthRatio.of(past_sums, drawn, overlap).range() for drawn in forecasts])
    warned = np.array([IntervalCount.of(past_sums, drawn, overlap).is_clearly_off() for drawn in forecasts])

    true_multiples = true_sd / stated_sds
    return {
        "coverage": 2 * ndtr(_INTERVAL_END / true_multiples) - 1,
        "crps_ratio": expected_crps(stated_sds, true_sd) / expected_crps(np.linalg.norm(sds), true_sd),
        "range_holds": (low <= true_multiples) & (true_multiples <= high),
        "warned": warned,
        "warned_falsely": warned & (np.abs(np.log(true_multiples)) < np.log(_WIDTH_TOLERANCE)),
    }


def expected_crps(stated_sd: Floats | np.floating, true_sd: float) -> Floats:
    """Return the expected CRPS, E|X - Y| - E|X - X'| / 2, of a Normal forecast X with the right mean for Y."""
    return (np.sqrt(2) * np.hypot(stated_sd, true_sd) - stated_sd) / np.sqrt(np.pi)


def coverage_table(arrays: Arrays) -> pd.DataFrame:
    """Build coverage.csv from the results of `iteration`, stacked along a first axis."""
    estimators = [*GAUSSIAN_ESTIMATORS, "population"]
    groups = {family: [position] for position, family in enumerate(FAMILIES)}
    groups["all"] = list(range(len(FAMILIES)))
    tables = []
    for family, positions in groups.items():
        by_process = {
            name: values[:, positions].reshape(-1, len(estimators)) for name, values in arrays.items()
        }
        coverage = by_process["coverage"]
        minus_spearman = coverage - coverage[:, [estimators.index("spearman")]]
        columns = {
            "family": family,
            "estimator": estimators,
            "coverage": coverage.mean(axis=0),
            "se": coverage.std(axis=0, ddof=1) / np.sqrt(len(coverage)),
            "minus_spearman": minus_spearman.mean(axis=0),
        }
        for name in ("crps_ratio", "range_holds", "warned", "warned_falsely"):
            columns[name] = by_process[name].mean(axis=0)
        tables.append(pd.DataFrame(columns).assign(processes=len(coverage)))
    return pd.concat(tables, ignore_index=True)
