"""The contest on simulated series, laid out as the paper's Monte Carlo."""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence.copula import independent_scores
from densitypaths.dependence.families import Copula, Gaussian, independence
from densitypaths.dependence.record import TrackRecord
from densitypaths.replication.extensions.contest import Trial, fit_all
from densitypaths.replication.extensions.designs import design_named
from densitypaths.replication.extensions.settings import ContestDesign
from densitypaths.replication.monte_carlo.axes import HORIZONS
from densitypaths.replication.monte_carlo.exercise import Schedule
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.running.iterations import Arrays, generator

_INTERVAL = (0.05, 0.95)


def iteration(process: Process, settings: ContestDesign, seed: int, number: int) -> Arrays:
    """Arrays whose first axes are (t_r, estimator and then the population matrix).

    `ratio` has an axis of scores, and is a mean over years 1 to 3. `covered` is how often the 90% interval for the
    sum of all horizons holds its outcome. A shorter track record is the latest part of the longest, so all are
    judged on the same forecasts.
    """
    design = design_named(settings.name, process)
    rng = generator(seed, "extensions", settings.name, process.theta, number)
    past, ahead = design.forecasts(
        Schedule.of(settings.t_is, max(settings.t_r), settings.t_oos), settings, rng
    )
    record = TrackRecord.of(*past)
    fitted = [fit_all(record[-count:]) for count in settings.t_r]
    years_and_sum = np.vstack([design.weights, np.ones(HORIZONS)])
    independent = independent_scores(HORIZONS + 1, settings.draws, rng)
    trial, sums = Trial(*ahead, years_and_sum, independent, settings.path_draws), ahead.outcomes.sum(axis=1)

    def judged(copula: Copula) -> tuple[Floats, float]:
        """Mean losses (score, year), and the coverage of the sum."""
        targets, paths = trial.forecast(copula)
        low, high = targets.quantiles(_INTERVAL)[..., -1, :].T
        return trial.losses(targets, paths).mean(axis=1)[:, :-1], float(
            np.mean((low <= sums) & (sums <= high))
        )

    benchmark, _ = judged(independence(HORIZONS))
    population = judged(Gaussian(design.population_matrix(), "population"))
    results = [[*map(judged, copulas), population] for copulas, _ in fitted]
    return {
        "ratio": np.array([[(losses / benchmark).mean(axis=-1) for losses, _ in row] for row in results]),
        "covered": np.array([[covered for _, covered in row] for row in results]),
        "repaired": np.array([[*warned, False] for _, warned in fitted]),
    }
