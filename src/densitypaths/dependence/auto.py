"""The `auto` estimator: an average of simple matrices, weighted by how well each explains the past PITs."""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from densitypaths.arrays import Floats
from densitypaths.dependence import common_factor
from densitypaths.dependence.families import Gaussian
from densitypaths.dependence.matrices import banded, invertible, is_valid, normalised, reconciled
from densitypaths.dependence.record import TrackRecord
from densitypaths.dependence.revisions import UninformativeRevisionsError, from_revisions, usual_spacing

_BAND_ORDERS = (1, 2, 4, 8, 16)
_ORIGINS_PER_ORDER = 3  # a band of order p is tried only with more than 3p origins
# The description mentions a common factor if it has more than this share of the variance.
_NOTABLE_FACTOR_SHARE = 0.1


class _Candidate(NamedTuple):
    """One of the correlation matrices that are averaged."""

    matrix: Floats
    parameters: int  # the number of parameters in its penalty


def auto(record: TrackRecord) -> Gaussian:
    r"""Estimate a Gaussian copula as a weighted average of simple correlation matrices.

    Notes
    -----
    This estimator is our own. Some candidates are fitted to the normal scores: bands of their correlation matrix, and
    a common factor. The others come from the forecaster's revisions, and get little weight if they do not fit the
    normal scores. The weight of a candidate with log likelihood :math:`L` and :math:`k` parameters is proportional to

    .. math:: \exp\bigl(s (L - k \log N) / 2\bigr),

    where :math:`N` is the number of distinct outcomes and :math:`s` is :math:`N` divided by the number of PITs. These
    are BIC weights, except that the log likelihood is halved and that :math:`s` counts each outcome once, although
    several origins forecast it.
    """
    sample = record.normal_correlations
    is_contradictory = not record.observed.all() and not is_valid(sample)
    if is_contradictory or record.hidden_by_ties:
        sample = reconciled(sample)
    horizons = len(sample)
    order_limit = min(horizons, len(record) / _ORIGINS_PER_ORDER)
    orders = [order for order in _BAND_ORDERS if order == 1 or order < order_limit]

    pit_candidates = [_Candidate(banded(sample, order), _band_size(order, horizons)) for order in orders]
    factor_matrix, factor_share = common_factor.fit(sample)
    # Two horizons have only one correlation, which the first band already estimates.
    has_factor = horizons > common_factor.PARAMETERS
    if has_factor:
        pit_candidates.append(_Candidate(factor_matrix, common_factor.PARAMETERS))
    try:
        revision_candidates, reason_for_no_revisions = _revision_candidates(record, orders), ""
    except UninformativeRevisionsError as error:
        revision_candidates, reason_for_no_revisions = [], str(error)

    candidates = pit_candidates + revision_candidates
    matrices = np.array([candidate.matrix for candidate in candidates])
    parameters = np.array([candidate.parameters for candidate in candidates])
    weights = softmax(_log_weights(matrices, parameters, sample, record))
    average = np.einsum("m,mij->ij", weights, matrices)

    pit_weights, revision_weights = np.split(weights, [len(pit_candidates)])
    if revision_candidates:
        sources = f"{revision_weights.sum():.0%} from forecast revisions, {pit_weights.sum():.0%} from PITs"
    elif record.hidden_by_ties:
        sources = "from PITs, allowing for ties"
    else:
        sources = f"from PITs alone: {reason_for_no_revisions}"
    common_share = factor_share * pit_weights[-1] if has_factor else 0
    if common_share > _NOTABLE_FACTOR_SHARE:
        sources += f"; {common_share:.0%} of the variance shifts the whole path"
    if is_contradictory:
        sources += "; correlations from different origins reconciled"
    return Gaussian(normalised(average), f"auto ({sources})")


def _band_size(order: int, horizons: int) -> int:
    """Return the number of pairs of horizons that lie at most `order` apart."""
    return order * horizons - order * (order + 1) // 2


def _revision_candidates(record: TrackRecord, orders: list[int]) -> list[_Candidate]:
    """Return the bands of the matrix that the revisions imply, and that whole matrix."""
    implied = from_revisions(record)
    horizons = len(implied)
    # The first band is not fitted to the PITs, and so is not penalised, except between horizons whose outcomes are
    # known by the next origin. Their revisions are the errors themselves.
    free_parameters = int(np.count_nonzero(record.steps <= usual_spacing(record))) - 1
    candidates = [
        _Candidate(
            banded(implied, order), free_parameters + _band_size(order, horizons) - _band_size(1, horizons)
        )
        for order in orders
    ]
    # No band captures a small dependence that reaches far, as under exponential smoothing or with seasons.
    if horizons > 2:
        candidates.append(_Candidate(invertible(implied), free_parameters))
    return candidates


def _log_weights(matrices: Floats, parameters: Floats, sample: Floats, record: TrackRecord) -> Floats:
    """Return the candidates' log weights, up to a constant, by the formula in the Notes of `auto`."""
    pit_count = record.observed.sum()
    outcome_count = len(np.unique(record.targets[record.observed]))
    # Tied PITs are weaker evidence, so they count as fewer origins.
    informative_origins = pit_count / len(sample) * (1 - record.hidden_by_ties) ** 2
    trace = np.trace(np.linalg.solve(matrices, sample), axis1=1, axis2=2)
    log_likelihood = -informative_origins * (np.linalg.slogdet(matrices).logabsdet + trace) / 2
    return outcome_count / pit_count * (log_likelihood - np.log(outcome_count) * parameters) / 2
