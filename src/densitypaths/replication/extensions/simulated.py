"""The contest on simulated series, laid out as the paper's Monte Carlo."""

import numpy as np

from densitypaths.dependence.copula import independent_scores
from densitypaths.dependence.families import Gaussian, independence
from densitypaths.dependence.record import TrackRecord
from densitypaths.marginals.normal import Normal
from densitypaths.replication.extensions.contest import fit_all, losses
from densitypaths.replication.extensions.designs import Design
from densitypaths.replication.iterations import Arrays, Settings, generator
from densitypaths.replication.monte_carlo.exercise import direct_densities, timeline
from densitypaths.replication.monte_carlo.process import HORIZONS, Process


def iteration(process: Process, settings: Settings, seed: int, number: int) -> Arrays:
    """Ratios (t_r, estimator and then the population matrix, score), as means over years 1 to 3.

    A shorter track record is the latest part of the longest, so all are judged on the same forecasts.
    """
    design = Design(settings["name"], process.theta, process)
    rng = generator(seed, "extensions", design.name, design.theta, number)
    training, origins, periods = timeline({**settings, "t_r": max(settings["t_r"])})
    y, leads, every = design.simulate(periods, rng), np.arange(1, HORIZONS + 1), np.r_[training, origins]
    marginals, outcomes = (
        direct_densities(y, leads, every, design.errors, settings),
        y[every[:, None] + leads],
    )
    if isinstance(marginals, Normal):
        marginals = Normal(marginals.mean + design.bias * marginals.sd, marginals.sd)
    past, ahead = slice(len(training)), slice(len(training), None)
    record = TrackRecord.of(marginals[past], outcomes[past])
    fitted = [fit_all(record[-count:]) for count in settings["t_r"]]
    known = [independence(HORIZONS), Gaussian(design.population_matrix(), "population")]
    benchmark, population, *estimated = losses(
        known + [copula for copulas, _ in fitted for copula in copulas],
        marginals[ahead],
        outcomes[ahead],
        design.weights,
        independent_scores(HORIZONS + 1, settings["draws"], rng),
        settings["path_draws"],
    ).mean(axis=2)
    mean_losses = np.array([[*part, population] for part in np.split(np.array(estimated), len(fitted))])
    return {
        "ratio": (mean_losses / benchmark).mean(axis=-1),
        "repaired": np.array([[*repairs, False] for _, repairs in fitted]),
    }
