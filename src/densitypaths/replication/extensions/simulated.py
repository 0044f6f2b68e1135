"""The comparison of estimators on simulated series, with the timing of the paper's Monte Carlo."""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.copula import independent_scores
from densitypaths.dependence.families import Copula, Gaussian, independence
from densitypaths.dependence.record import TrackRecord
from densitypaths.replication.extensions.comparison import EvaluationSample, PerfectDependence, fit_all
from densitypaths.replication.extensions.designs import design_named
from densitypaths.replication.extensions.settings import ComparisonDesign
from densitypaths.replication.monte_carlo.axes import HORIZONS
from densitypaths.replication.monte_carlo.exercise import Schedule
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.running.iterations import Arrays, generator

_INTERVAL_LEVELS = (0.05, 0.95)


def iteration(process: Process, settings: ComparisonDesign, seed: int, number: int) -> Arrays:
    """Simulate one series, and compare the estimators on it at each length `t_r` of the track record.

    A shorter track record is the latest part of the longest, so all are evaluated on the same forecasts.

    Returns
    -------
    dict of ndarray
        The first two axes are (t_r, estimator), where the population matrix follows COMPARED_ESTIMATORS. `ratio` is
        the score relative to the benchmark's, averaged over years 1 to 3, and has a third axis for the scoring rule.
        `covered` is how often the 90% interval for the sum of all horizons holds its outcome. `repaired` says whether
        the estimator gave a warning.
    """
    design = design_named(settings.name, process)
    rng = generator(seed, "extensions", settings.name, process.theta, number)
    schedule = Schedule.of(settings.t_is, max(settings.t_r), settings.t_oos)
    training, evaluation = design.forecasts(schedule, settings, rng)
    record = TrackRecord.of(training.marginals, training.outcomes)
    sample = EvaluationSample(
        evaluation.marginals,
        evaluation.outcomes,
        weights=np.vstack([design.weights, np.ones(HORIZONS)]),
        independent=independent_scores(HORIZONS + 1, settings.draws, rng),
        path_draws=settings.path_draws,
    )

    benchmark_losses, _ = _evaluate(independence(HORIZONS), sample)
    # These two copulas are not estimated, so they do not depend on t_r and give no warning.
    perfect = _evaluate(PerfectDependence(HORIZONS), sample)
    population = _evaluate(Gaussian(design.population_matrix(), "population"), sample)
    ratios, covered, repaired = [], [], []
    for t_r in settings.t_r:
        copulas, warned = fit_all(record[-t_r:])
        results = [*(_evaluate(copula, sample) for copula in copulas), perfect, population]
        ratios.append([(losses / benchmark_losses).mean(axis=-1) for losses, _ in results])
        covered.append([coverage for _, coverage in results])
        repaired.append([*warned, False, False])
    return {"ratio": np.array(ratios), "covered": np.array(covered), "repaired": np.array(repaired)}


def _evaluate(copula: Copula, sample: EvaluationSample) -> tuple[Floats, float]:
    """Return the mean losses (score, year), and the coverage of the last target, which is the sum of all horizons."""
    targets, paths = sample.forecast(copula)
    mean_losses = sample.losses(targets, paths).mean(axis=1)
    low, high = targets.quantiles(_INTERVAL_LEVELS)[..., -1, :].T
    sums = sample.outcomes.sum(axis=1)
    return mean_losses[:, :-1], float(np.mean((low <= sums) & (sums <= high)))
