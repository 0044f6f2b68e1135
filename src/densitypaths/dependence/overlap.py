"""How much evidence a history holds, given that neighbouring origins share their errors."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtri, owens_t

from densitypaths.arrays import Floats, Ints
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.revisions import usual_spacing

_MIN_PAIRS = 8  # of origins, from which an autocorrelation is estimated
_MAX_AUTOCORRELATION = 0.98
_NEGLIGIBLE_CORRELATION = 0.02
_MAX_MEMORY = 5000  # periods; it bounds the size of the arrays if the origins lie very far apart


@dataclass(frozen=True)
class Overlap:
    r"""The correlations between a target's errors at different origins.

    Notes
    -----
    This approximation is our own. If the target ends :math:`m` periods after the last known outcome, two origins
    :math:`k` periods apart have the share :math:`s_k = \max(1 - k / m, 0)` of their shocks in common. If the shocks
    themselves have the autocorrelation :math:`\phi^k`, the correlation of the two errors is taken to be

    .. math:: \rho_k = s_k + (1 - s_k) \phi^k .

    A mean over :math:`n` origins is as precise as one over :math:`n^2 / \sum_{i,j} c_{ij}` independent origins, where
    :math:`c_{ij}` is the correlation of the two values that are averaged. This is the effective sample size.
    """

    origins: int
    pairs: Floats  # the number of ordered pairs of origins at each distance k = 0, 1, 2, ...
    correlations: Floats  # the correlation of the errors at each distance

    @classmethod
    def of(cls, periods: Ints, reach: int, persistence: float = 0.0) -> Self:
        """Describe the origins in these `periods`. `reach` is m in the Notes, and `persistence` is phi."""
        memory = np.log(_NEGLIGIBLE_CORRELATION) / np.log(persistence) if persistence > 0 else 0
        distances = np.arange(max(reach, min(int(memory) + 1, _MAX_MEMORY)))
        shared = (1 - distances / reach).clip(0)

        # Longer gaps are shortened, since the origins on either side of them are unrelated anyway.
        gaps = np.diff(periods).clip(max=len(distances))
        origins_by_period = np.bincount(np.r_[0, gaps.cumsum()])
        # The number of pairs at each distance is the autocorrelation of these counts, found by a Fourier transform.
        length = len(origins_by_period) + len(distances)
        spectrum = np.abs(np.fft.rfft(origins_by_period, length)) ** 2
        pairs = np.fft.irfft(spectrum, length)[distances].round()
        pairs[1:] *= 2  # two different origins make two ordered pairs
        return cls(len(periods), pairs, shared + (1 - shared) * persistence**distances)

    def effective_origins_for_sizes(self) -> float:
        """Return the effective sample size for a mean of absolute errors. Their correlation is about rho^2."""
        return self._effective_origins(self.correlations**2)

    def effective_origins_for_misses(self, p: float) -> float:
        """Return the effective sample size for the share of errors outside a central interval.

        `p` is the probability that a single error falls outside. The errors are taken to be jointly Normal, so the
        probability that two origins both miss follows from Owen's T function.
        """
        interval_end = -ndtri(p / 2)
        rho = self.correlations.clip(max=1 - 1e-15)
        slope = np.sqrt((1 - rho) / (1 + rho))
        both_miss = 2 * p - 4 * (owens_t(interval_end, slope) + owens_t(interval_end, 1 / slope))
        return self._effective_origins((both_miss - p**2) / (p * (1 - p)))

    def _effective_origins(self, correlations: Floats) -> float:
        return float(self.origins**2 / (self.pairs @ correlations))


def error_persistence(record: TrackRecord, normal_scores: Floats) -> float:
    """Estimate the autocorrelation, per period, of the errors at the shortest horizon. It is never negative.

    It is zero for a forecaster who learns from her last error, and high for one who misjudges the level for long
    spells. It is measured between origins that share no shock. `normal_scores` is (horizon, origin).
    """
    observed = record.observed[:, 0]
    periods, errors = record.periods[observed], normal_scores[0, observed]
    if len(periods) <= _MIN_PAIRS:
        return 0.0
    spacing = usual_spacing(record)
    lag = spacing * int(np.ceil(record.steps[0] / spacing))
    later = np.searchsorted(periods, periods + lag).clip(max=len(periods) - 1)
    is_paired = periods[later] == periods + lag
    first, second = errors[is_paired], errors[later[is_paired]]
    if len(first) < _MIN_PAIRS or not (np.ptp(first) and np.ptp(second)):
        return 0.0
    autocorrelation = np.corrcoef(first, second)[0, 1]
    # Remove the usual downward bias of an estimated AR(1) coefficient.
    autocorrelation += (1 + 3 * autocorrelation) / len(first)
    return float(autocorrelation.clip(0, _MAX_AUTOCORRELATION) ** (1 / lag))
