"""The `auto` estimator: an average of simple matrices, weighted by how well each explains the past PITs.

Some are fitted to the PITs, and some come from the forecaster's revisions. Where those mislead, the PITs outvote them.
"""

import numpy as np
from scipy.special import softmax

from densitypaths.arrays import Floats
from densitypaths.dependence import common_factor
from densitypaths.dependence.families import Gaussian
from densitypaths.dependence.matrices import banded, invertible, is_valid, normalised, reconciled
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
    entries = [order * size - order * (order + 1) // 2 for order in orders]

    # Each candidate is a matrix, and the number of parameters that it is charged for.
    from_pits = [(banded(sample, order), count) for order, count in zip(orders, entries, strict=True)]
    with_factor, common = common_factor.fit(sample)
    has_factor = size > common_factor.PARAMETERS  # else the one correlation is the first band
    if has_factor:
        from_pits.append((with_factor, common_factor.PARAMETERS))
    try:
        from_revised, reason = _revision_candidates(record, orders, entries), ""
    except UninformativeRevisionsError as error:
        from_revised, reason = [], str(error)

    matrices, parameters = map(np.array, zip(*from_pits, *from_revised, strict=True))
    weights = softmax(_merits(matrices, parameters, sample, record))
    matrix = np.einsum("m,mij->ij", weights, matrices)

    pits_weights = weights[: len(from_pits)]
    factor_share = common * pits_weights[-1] if has_factor else 0
    if from_revised:
        revisions_share = weights[len(from_pits) :].sum()
        sources = f"{revisions_share:.0%} from forecast revisions, {pits_weights.sum():.0%} from PITs"
    else:
        sources = "from PITs, allowing for ties" if record.hidden_by_ties else f"from PITs alone: {reason}"
    if factor_share > _NOTABLE_SHARE:
        sources += f"; {factor_share:.0%} of the variance shifts the whole path"
    if contradictory:
        sources += "; correlations from different origins reconciled"
    return Gaussian(normalised(matrix), f"auto ({sources})")


def _revision_candidates(
    record: TrackRecord, orders: list[int], entries: list[int]
) -> list[tuple[Floats, int]]:
    """The bands of the matrix that the revisions imply, and the whole of it."""
    revised = from_revisions(record)
    # Their first band is not fitted to the PITs, but for the errors that are all known by the next origin.
    first_charge = int(np.count_nonzero(record.steps <= usual_spacing(record))) - 1
    candidates = [
        (banded(revised, order), first_charge + count - entries[0])
        for order, count in zip(orders, entries, strict=True)
    ]
    # No band holds a small dependence that reaches far, as under exponential smoothing or with seasons.
    if len(revised) > 2:
        candidates.append((invertible(revised), first_charge))
    return candidates


def _merits(candidates: Floats, parameters: Floats, sample: Floats, record: TrackRecord) -> Floats:
    """Log weights as the BIC's, but with half the log likelihood, and with each outcome counted once."""
    pits, outcomes = record.observed.sum(), len(np.unique(record.targets[record.observed]))
    informative_origins = pits / len(sample) * (1 - record.hidden_by_ties) ** 2
    trace = np.trace(np.linalg.solve(candidates, sample), axis1=1, axis2=2)
    log_likelihood = -informative_origins * (np.linalg.slogdet(candidates)[1] + trace) / 2
    return outcomes / pits * (log_likelihood - np.log(outcomes) * parameters) / 2
