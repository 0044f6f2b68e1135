"""Compute, simplify and repair correlation matrices."""

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import DependenceWarning, InputError, warn

MIN_PAIRS = 3  # a correlation needs this many origins that have both horizons
# A reconciled matrix gives any weighted sum of the horizons at least this share of its Markov variance.
_MIN_VARIANCE_SHARE = 0.1
_MAX_ADJACENT_CORRELATION = 0.99  # nearer 1, a small contradiction would count as a huge one
_RIDGE = 1e-9  # keeps regressions defined where horizons are perfectly correlated


def correlations_about_zero(values: Floats, weights: Floats | None = None) -> Floats:
    """Return `pairwise_correlations`, repaired if missing values have made the matrix invalid."""
    matrix = pairwise_correlations(values, weights)
    return repaired(matrix) if np.isnan(values).any() else matrix


def pairwise_correlations(values: Floats, weights: Floats | None = None) -> Floats:
    """Return the correlations about zero of the columns: sum(w x y) / sqrt(sum(w x^2) sum(w y^2)).

    Each pair of columns uses the rows that have both values.
    """
    is_present = ~np.isnan(values)
    filled, present = np.where(is_present, values, 0), is_present.astype(float)
    weighted = filled if weights is None else filled * weights[:, None]
    squares = (weighted * filled).T @ present
    norms = np.sqrt(squares * squares.T)
    known = (norms > 1e-12) & (present.T @ present >= MIN_PAIRS)
    return zero_where_unknown(weighted.T @ filled / np.where(known, norms, 1), known)


def zero_where_unknown(matrix: Floats, known: np.ndarray) -> Floats:
    """Set to zero the correlations that could not be estimated, and warn if there are any."""
    if unknown := np.count_nonzero(np.triu(~known, 1)):
        message = (
            f"{unknown} of {len(known) * (len(known) - 1) // 2} correlations are set to zero: the PITs of "
            f"those horizons do not vary, or fewer than {MIN_PAIRS} origins have both."
        )
        warn(message, DependenceWarning, code="correlations-set-to-zero")
    return _without_rounding_errors(np.where(known, matrix, 0))


def is_valid(matrix: Floats) -> bool:
    """Return whether a matrix is positive semi-definite, up to rounding."""
    return bool(np.linalg.eigvalsh(matrix)[0] > -1e-10)


def repaired(matrix: Floats) -> Floats:
    """Return a valid matrix as it is. Otherwise raise its negative eigenvalues to just above zero, and warn."""
    if is_valid(matrix):
        return matrix
    # Imported late: it is seldom needed, and would add 100 MB to every worker.
    from statsmodels.stats.correlation_tools import corr_clipped

    clipped = _without_rounding_errors(corr_clipped(matrix, threshold=1e-8))
    message = (
        "The correlation matrix was not positive semi-definite and was repaired; "
        f"no entry moved by more than {np.ceil(1000 * np.abs(clipped - matrix).max()) / 1000:g}."
    )
    warn(message, DependenceWarning, code="matrix-repaired")
    return clipped


def reconciled(pairwise: Floats) -> Floats:
    """Return a positive definite matrix near one that was estimated pair by pair. This repair is our own.

    Raising eigenvalues to just above zero would make some weighted sum of the horizons look certain. They are raised
    instead to a share of those that the adjacent correlations imply, which leaves a smooth path as smooth as it is.
    """
    bounded = pairwise.clip(-_MAX_ADJACENT_CORRELATION, _MAX_ADJACENT_CORRELATION)
    markov = banded(_without_rounding_errors(bounded), 1)
    root = np.linalg.cholesky(markov)
    relative_to_markov = np.linalg.solve(root, np.linalg.solve(root, pairwise).T)
    variances, axes = np.linalg.eigh(relative_to_markov)
    new_root = root @ axes * np.sqrt(variances.clip(_MIN_VARIANCE_SHARE))
    return normalised(new_root @ new_root.T)


def banded(matrix: Floats, order: int) -> Floats:
    """Keep the correlations up to `order` horizons apart, and let the rest follow from them.

    The result is the matrix of an autoregression of this order across horizons, with coefficients that vary by
    horizon. Order 1 gives the Markov matrix, whose entries are products of adjacent correlations.
    """
    # Regress each horizon on those before it. Independent horizons in front give the first ones enough of them.
    size = len(matrix)
    padded = np.eye(size + order)
    padded[order:, order:] = matrix + _RIDGE * np.eye(size)
    own = np.arange(size)[:, None] + order
    earlier = own - np.arange(1, order + 1)  # (horizon, regressor)
    among_earlier, with_earlier = padded[earlier[..., None], earlier[:, None]], padded[own, earlier]
    slopes = np.linalg.solve(among_earlier, with_earlier[..., None])[..., 0]
    innovations = 1 + _RIDGE - (slopes * with_earlier).sum(axis=1)
    # Those regressions turn the horizons into independent innovations; their inverse turns them back.
    whitening = np.eye(size + order)
    whitening[own, earlier] = -slopes
    root = np.linalg.inv(whitening[order:, order:]) * np.sqrt(innovations.clip(_RIDGE))
    return normalised(root @ root.T)


def invertible(matrix: Floats) -> Floats:
    """Move a valid matrix toward the identity, just enough to give it an inverse."""
    return normalised(matrix + _RIDGE * np.eye(len(matrix)))


def normalised(covariance: Floats) -> Floats:
    """Return the correlation matrix of a covariance matrix."""
    scale = np.sqrt(covariance.diagonal())
    return _without_rounding_errors(covariance / (scale[:, None] * scale))


def ar1_errors(coefficient: float, steps: Ints) -> Floats:
    """Return the correlations of an AR(1)'s forecast errors, as in the paper's section 2.

    `steps` count the periods after the last known outcome, and may have gaps.

    Notes
    -----
    With the coefficient rho, the error h steps ahead has the variance v_h = 1 + rho^2 + ... + rho^(2h - 2). Its
    covariance with the error k >= h steps ahead is rho^(k - h) v_h.
    """
    ahead = np.asarray(steps)
    if ahead.min() < 1:
        raise InputError("An AR(1) has forecast errors only for periods after the last known outcome.")
    squared = float(coefficient) ** 2
    variances = ahead if squared == 1 else (1 - squared**ahead) / (1 - squared)
    distances = np.abs(np.subtract.outer(ahead, ahead))
    return normalised(float(coefficient) ** distances * np.minimum.outer(variances, variances))


def matrix_root(matrix: Floats) -> np.ndarray:
    """Return P such that P P' is the matrix. It is the lower Cholesky factor, unless the matrix is singular."""
    try:
        return np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        # A singular matrix is still valid. It arises when there are fewer origins than horizons.
        values, vectors = np.linalg.eigh(matrix)
        if values.min() < -1e-8:
            raise InputError(
                f"This is no correlation matrix: it has an eigenvalue of {values.min():.3g}."
            ) from None
        return vectors * np.sqrt(values.clip(0))[..., None, :]


def _without_rounding_errors(matrix: Floats) -> Floats:
    """Remove rounding errors, so that the matrix is symmetric, lies within [-1, 1] and has a unit diagonal."""
    tidy = ((matrix + matrix.T) / 2).clip(-1, 1)
    np.fill_diagonal(tidy, 1)
    return tidy
