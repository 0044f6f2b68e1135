"""Belloni and Chernozhukov's (2011) penalty for lasso quantile regression."""

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.compiled import kernel


def penalty_loadings(x: Floats, centred: bool) -> Floats:
    """The root mean square of each regressor, about its mean or about zero."""
    return x.std(axis=0) if centred else np.sqrt((x**2).mean(axis=0))


def penalty_level(x: Floats, centred: bool, taus: Floats, uniforms: Floats, confidence: float) -> float:
    """The `confidence` quantile of the largest standardised score, over regressors and `taus`, at the truth.

    `uniforms` (simulation, row) stand in for the ranks of the errors. No regressor may be constant.
    """
    standard = (x - x.mean(axis=0) if centred else x) / penalty_loadings(x, centred)
    # Single precision and a width that is a multiple of eight fill the vector registers.
    padded = np.zeros((len(x), -(-x.shape[1] // 8) * 8), np.float32)
    padded[:, : x.shape[1]] = standard
    return float(np.quantile(_largest_scores(padded, taus, uniforms), confidence))


@kernel
def _first_tau_reaching(taus: Floats, uniforms: Floats) -> Ints:
    """searchsorted for evenly spaced taus: guess from the spacing, then correct."""
    found = np.empty(len(uniforms), np.int64)
    for i, u in enumerate(uniforms):
        t = int(u * len(taus))
        while t > 0 and taus[t - 1] >= u:
            t -= 1
        while t < len(taus) and taus[t] < u:
            t += 1
        found[i] = t
    return found


@kernel
def _largest_scores(x: np.ndarray, taus: Floats, uniforms: Floats) -> Floats:
    n, p = x.shape
    totals = x.sum(axis=0)
    shares, spreads = taus.astype(np.float32), (1 / np.sqrt(taus * (1 - taus))).astype(np.float32)
    largest = np.empty(len(uniforms))
    for s in range(len(uniforms)):
        buckets = np.zeros((len(taus) + 1, p), np.float32)
        bucket_of = _first_tau_reaching(taus, uniforms[s, :n])
        for i in range(n):
            for j in range(p):
                buckets[bucket_of[i], j] += x[i, j]
        below, peak = np.zeros(p, np.float32), np.zeros(p, np.float32)
        for t in range(len(taus)):
            for j in range(p):
                below[j] += buckets[t, j]
                peak[j] = max(peak[j], abs(shares[t] * totals[j] - below[j]) * spreads[t])
        largest[s] = peak.max()
    return largest
