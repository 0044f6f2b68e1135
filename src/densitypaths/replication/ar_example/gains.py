"""Section 2: what knowing the dependence is worth for the sum of an AR(1)'s next h values."""

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from densitypaths.arrays import Floats


def expected_scores(width: float) -> dict[str, float]:
    """Expected scores of a N(0, width^2) forecast of a standard Normal outcome."""

    def quantile_score(z: Floats) -> Floats:
        q = width * z
        return np.exp(-(q**2) / 2) / np.sqrt(2 * np.pi) + q * (ndtr(q) - ndtr(z))

    # The integral over tau = Phi(z); the trapezoid rule is exact to rounding for such an integrand.
    z, step = np.linspace(-8, 8, 3201, retstep=True)
    terms = 2 * quantile_score(z) * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) * step
    return {
        "crps": float(terms.sum()),
        "qwcrps": float(terms @ (2 * ndtr(z) - 1) ** 2),
        "qs10": float(quantile_score(ndtri(0.1))),
    }


def gains(rhos: list[float], horizons: int) -> pd.DataFrame:
    """Percentage gains of the forecaster who attends to the dependence over the one who does not."""
    attentive, rows = expected_scores(1.0), []
    for rho in rhos:
        for horizon in range(1, horizons + 1):
            responses = rho ** np.arange(horizon)
            inattentive_variance = np.cumsum(responses**2).sum()  # equation (5): the sum of the marginals'
            attentive_variance = (np.cumsum(responses) ** 2).sum()  # equation (6): that of the sum
            width = np.sqrt(inattentive_variance / attentive_variance)
            for score, value in expected_scores(width).items():
                rows.append((rho, horizon, score, 100 * (1 - attentive[score] / value)))
    return pd.DataFrame(rows, columns=["rho", "horizon", "score", "gain"])
