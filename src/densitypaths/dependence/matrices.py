"""Building blocks for correlation matrices: from columns with gaps, by a band, and by repair."""

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import DependenceWarning, InputError, warn

FEWEST_PAIRS = 3
_LEAST_VARIANCE = 0.1  # in any direction, as a share of what the adjacent correlations alone give it
_HIGHEST_ADJACENT = 0.99  # nearer 1, a small contradiction would count as a huge one
_RIDGE = 1e-9  # keeps regressions defined where horizons are perfectly correlated


def cosines(values: Floats, weights: Floats | None = None) -> Floats:
    """`pairwise_cosines`, repaired if gaps have made them contradict each other."""
    matrix = pairwise_cosines(values, weights)
    return repaired(matrix) if np.isnan(values).any() else matrix


def pairwise_cosines(values: Floats, weights: Floats | None = None) -> Floats:
    """Correlations about zero of the columns, each pair over the rows that have both."""
    seen = ~np.isnan(values)
    filled, present = np.where(seen, values, 0), seen.astype(float)
    weighted = filled if weights is None else filled * weights[:, None]
    squares = (weighted * filled).T @ present
    sizes = np.sqrt(squares * squares.T)
    known = (sizes > 1e-12) & (present.T @ present >= FEWEST_PAIRS)
    return zero_where_unknown(weighted.T @ filled / np.where(known, sizes, 1), known)


def zero_where_unknown(matrix: Floats, known: np.ndarray) -> Floats:
    """Set to zero the correlations that could not be estimated, and say so."""
    if unknown := np.count_nonzero(np.triu(~known, 1)):
        message = (
            f"{unknown} of {len(known) * (len(known) - 1) // 2} correlations are set to zero: the PITs of "
            f"those horizons do not vary, or fewer than {FEWEST_PAIRS} origins have both."
        )
        warn(message, DependenceWarning)
    return _tidy(np.where(known, matrix, 0))


def is_valid(matrix: Floats) -> bool:
    """Whether it is positive semi-definite, but for rounding."""
    return bool(np.linalg.eigvalsh(matrix)[0] > -1e-10)


def repaired(matrix: Floats) -> Floats:
    """The matrix itself if it is positive semi-definite; else one with its negative eigenvalues removed."""
    if is_valid(matrix):
        return matrix
    # Seldom needed, and with all that it loads it adds 100 MB to each worker of a job that may take a gigabyte in all.
    from statsmodels.stats.correlation_tools import corr_clipped

    mended = _tidy(corr_clipped(matrix, threshold=1e-8))
    message = (
        "The correlation matrix was not positive semi-definite and was repaired; "
        f"no entry moved by more than {np.ceil(1000 * np.abs(mended - matrix).max()) / 1000:g}."
    )
    warn(message, DependenceWarning)
    return mended


def reconciled(pairwise: Floats) -> Floats:
    """A positive definite matrix near a pairwise one, to which simple matrices can be fitted.

    Raising eigenvalues to just above zero would make some weighted sum of the horizons look certain. They are raised
    instead to a share of those that the adjacent correlations imply, which leaves a smooth path as smooth as it is.
    """
    root = np.linalg.cholesky(banded(_tidy(pairwise.clip(-_HIGHEST_ADJACENT, _HIGHEST_ADJACENT)), 1))
    variances, axes = np.linalg.eigh(np.linalg.solve(root, np.linalg.solve(root, pairwise).T))
    mended = root @ axes * np.sqrt(variances.clip(_LEAST_VARIANCE))
    return normalised(mended @ mended.T)


def banded(matrix: Floats, order: int) -> Floats:
    """Keep the correlations up to `order` horizons apart, and let the rest follow from them.

    Each horizon then depends on the `order` before it alone. Order 1 multiplies adjacent correlations.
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
    """A valid matrix, moved just enough to have an inverse."""
    return normalised(matrix + _RIDGE * np.eye(len(matrix)))


def normalised(covariance: Floats) -> Floats:
    """The correlation matrix of a covariance matrix."""
    scale = np.sqrt(covariance.diagonal())
    return _tidy(covariance / (scale[:, None] * scale))


def ar1_errors(coefficient: float, steps: Ints) -> Floats:
    """The correlations of an AR(1)'s forecast errors, as in the paper's section 2.

    `steps` count the periods after the last known outcome, and may have gaps.
    """
    ahead = np.asarray(steps)
    if ahead.min() < 1:
        raise InputError("An AR(1) has forecast errors only for periods after the last known outcome.")
    # The error h steps ahead has the variance 1 + rho^2 + ... + rho^(2h - 2), and the errors further ahead inherit it.
    squared = float(coefficient) ** 2
    variances = ahead if squared == 1 else (1 - squared**ahead) / (1 - squared)
    distances = np.abs(np.subtract.outer(ahead, ahead))
    return normalised(float(coefficient) ** distances * np.minimum.outer(variances, variances))


def matrix_root(matrix: Floats) -> np.ndarray:
    """P with P P' = matrix: the lower Cholesky factor, where there is one."""
    try:
        return np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        # Singular is still valid, as with fewer origins than horizons.
        values, vectors = np.linalg.eigh(matrix)
        if values.min() < -1e-8:
            raise InputError(
                f"This is no correlation matrix: it has an eigenvalue of {values.min():.3g}."
            ) from None
        return vectors * np.sqrt(values.clip(0))[..., None, :]


def _tidy(matrix: Floats) -> Floats:
    """Without the rounding that would spoil its symmetry, its range or its diagonal."""
    tidy = ((matrix + matrix.T) / 2).clip(-1, 1)
    tidy.flat[:: len(tidy) + 1] = 1
    return tidy
