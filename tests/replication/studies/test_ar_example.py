"""Section 2: the table behind figures 1 and A1."""

import math
from functools import cache

import numpy as np
import pytest
from plain_studies import assert_table
from scipy.integrate import quad
from scipy.special import ndtr, ndtri

from densitypaths.replication.ar_example.gains import gains


def expected_quantile_score(tau, sd, true_sd):
    """E (y - q)(tau - 1{y < q}) for y from N(0, true_sd^2), where q is the quantile of N(0, sd^2)."""
    z = sd * ndtri(tau) / true_sd
    mean_below = -math.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)
    return true_sd * (-tau * z - mean_below + z * ndtr(z))


@cache
def expected_scores(sd, true_sd):
    def weighted(tau):
        return 2 * (2 * tau - 1) ** 2 * expected_quantile_score(tau, sd, true_sd)

    return {
        "crps": math.sqrt(2 * (sd**2 + true_sd**2) / math.pi) - sd / math.sqrt(math.pi),
        "qwcrps": quad(weighted, 0, 1)[0],
        "qs10": expected_quantile_score(0.1, sd, true_sd),
    }


def test_ar_gains_follow_from_the_covariance_of_the_forecast_errors():
    rhos, rows = [-0.7, 0.0, 0.9], []
    for rho in rhos:
        for horizon in range(1, 6):
            leads = np.arange(1, horizon + 1)
            variances = (1 - rho ** (2 * np.minimum.outer(leads, leads))) / (1 - rho**2)
            covariance = rho ** np.abs(leads[:, None] - leads) * variances
            true_sd, inattentive_sd = math.sqrt(covariance.sum()), math.sqrt(covariance.trace())
            attentive = expected_scores(true_sd, true_sd)
            rows += [
                {"rho": rho, "horizon": horizon, "score": score, "gain": 100 * (1 - attentive[score] / value)}
                for score, value in expected_scores(inattentive_sd, true_sd).items()
            ]
    assert_table(gains(rhos, 5), rows, ["rho", "horizon", "score"], 1e-6)


def test_the_papers_example_has_its_recorded_gains():
    example = gains([0.6], 12).query("horizon == 12").set_index("score")["gain"]
    assert example.to_dict() == pytest.approx({"crps": 6.11, "qwcrps": 14.46, "qs10": 17.53}, abs=0.005)
