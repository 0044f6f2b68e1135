"""Section 2: what knowing the dependence is worth for the sum of an AR(1)'s next h values."""

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats


def gains(rhos: list[float], horizons: int) -> pd.DataFrame:
    r"""Return the percentage gain in expected score from attending to the dependence, by rho, horizon and score.

    Notes
    -----
    Both forecasts of the sum are Normal, with the right mean. With shocks of unit variance, the inattentive forecaster
    of equation (5) adds up the variances of the horizons, :math:`\sum_{j=1}^h (1 - \rho^{2j}) / (1 - \rho^2)`. The
    attentive forecaster of equation (6) has the true variance, :math:`\sum_{j=1}^h ((1 - \rho^j) / (1 - \rho))^2`. The
    ratio of their expected scores depends only on the ratio of these variances.
    """
    attentive_scores = expected_scores(1.0)
    rows = []
    for rho in rhos:
        for horizon in range(1, horizons + 1):
            responses = rho ** np.arange(horizon)
            inattentive_variance = np.cumsum(responses**2).sum()
            attentive_variance = (np.cumsum(responses) ** 2).sum()
            inattentive_scores = expected_scores(np.sqrt(inattentive_variance / attentive_variance))
            for score, inattentive in inattentive_scores.items():
                rows.append((rho, horizon, score, 100 * (1 - attentive_scores[score] / inattentive)))
    return pd.DataFrame(rows, columns=["rho", "horizon", "score", "gain"])


def expected_scores(sd: float) -> dict[str, float]:
    r"""Return the expected scores of a Normal forecast with mean 0 and this `sd`, if the outcome is standard Normal.

    Notes
    -----
    The expected quantile score of a quantile :math:`q` at the level :math:`\tau` is
    :math:`\phi(q) + q (\Phi(q) - \tau)`. The CRPS is twice its integral over :math:`\tau`, and the QW-CRPS weights the
    integrand by :math:`(2 \tau - 1)^2`.
    """

    def quantile_score(z: Floats) -> Floats:
        quantile = sd * z
        return _normal_density(quantile) + quantile * (ndtr(quantile) - ndtr(z))

    # Substitute tau = Phi(z). For so smooth an integrand, the trapezoid rule is exact up to rounding.
    z, step = np.linspace(-8, 8, 3201, retstep=True)
    terms = 2 * quantile_score(z) * _normal_density(z) * step
    return {
        "crps": float(terms.sum()),
        "qwcrps": float(terms @ (2 * ndtr(z) - 1) ** 2),
        "qs10": float(quantile_score(ndtri(0.1))),
    }


def _normal_density(x: Floats) -> Floats:
    return np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi)
