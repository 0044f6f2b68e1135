"""The `auto` estimator: an average of simple matrices, weighted by how well each explains the past PITs.

Some are fitted to the PITs, and some come from the forecaster's revisions. Where those mislead, the PITs outvote them.
"""

import numpy as np

from densitypaths.arrays import Floats
from densitypaths.dependence import common_factor
from densitypaths.dependence.families import Gaussian
from densitypaths.dependence.matrices import banded, is_valid, normalised, reconciled
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.revisions import UninformativeRevisionsError, from_revisions, usual_spacing

_ORDERS = (1, 2, 4, 8, 16)  # of the bands
_ORIGINS_PER_ORDER = 3
_NOTABLE_SHARE = 0.1  # of the variance


def auto(record: TrackRecord) -> Gaussian:
    sample = record.normal_correlations
    contradictory = not record.observed.all() and not is_valid(sample)
    if contradictory or record.hidden_by_ties:
        sample = reconciled(sample)
    size = len(sample)
    widest = min(size, len(record) / _ORIGINS_PER_ORDER)
    orders = [order for order in _ORDERS if order == 1 or order < widest]
    entries = np.array([order * size - order * (order + 1) / 2 for order in orders])

    # A common factor competes with the PITs' bands alone. Overlapping errors often feign one, and against the
    # revisions it would win by having fewer parameters than a band.
    with_factor, common = common_factor.fit(sample)
    from_pits = np.array([*(banded(sample, order) for order in orders), with_factor])
    merits = _merits(from_pits, np.r_[entries, common_factor.PARAMETERS], sample, record)
    if size <= common_factor.PARAMETERS:  # the one correlation is the first band
        merits[-1] = -np.inf
    weights = _shares(merits)
    matrix, factor_share = _average(from_pits, weights), common * weights[-1]
    try:
        revised = from_revisions(record)
    except UninformativeRevisionsError as reason:
        sources = "from PITs, allowing for ties" if record.hidden_by_ties else f"from PITs alone: {reason}"
    else:
        from_revised = np.array([banded(revised, order) for order in orders])
        # Their first band is not fitted to the PITs, but for the errors that are all known by the next origin.
        fitted = entries - entries[0] + np.count_nonzero(record.steps <= usual_spacing(record)) - 1
        pits_merit = np.logaddexp.reduce(merits[:-1])
        weights = _shares(np.r_[pits_merit, _merits(from_revised, fitted, sample, record)])
        matrix, factor_share = _average(np.r_[[matrix], from_revised], weights), factor_share * weights[0]
        sources = f"{1 - weights[0]:.0%} from forecast revisions, {weights[0]:.0%} from PITs"
    if factor_share > _NOTABLE_SHARE:
        sources += f"; {factor_share:.0%} of the variance shifts the whole path"
    if contradictory:
        sources += "; correlations from different origins reconciled"
    return Gaussian(normalised(matrix), f"auto ({sources})")


def _merits(candidates: Floats, parameters: Floats, sample: Floats, record: TrackRecord) -> Floats:
    """Log weights as the BIC's, but with half the log likelihood, and with each outcome counted once."""
    pits, outcomes = record.observed.sum(), len(np.unique(record.targets[record.observed]))
    informative_origins = pits / len(sample) * (1 - record.hidden_by_ties) ** 2
    trace = np.trace(np.linalg.solve(candidates, sample), axis1=1, axis2=2)
    log_likelihood = -informative_origins * (np.linalg.slogdet(candidates)[1] + trace) / 2
    return outcomes / pits * (log_likelihood - np.log(outcomes) * parameters) / 2


def _shares(merits: Floats) -> Floats:
    weights = np.exp(merits - merits.max())
    return weights / weights.sum()


def _average(matrices: Floats, weights: Floats) -> Floats:
    return np.einsum("m,mij->ij", weights, matrices)
