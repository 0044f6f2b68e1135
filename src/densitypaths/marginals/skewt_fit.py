"""Match a skew-t to a few quantiles by least squares.

Given the slant and the degrees of freedom, the best location and scale are the intercept and slope of a regression.
The search is therefore over slant and dof alone. It looks for the standard quantiles that lie closest to the given
ones, after both are centred and scaled to length one. The tests compare it with the grid search in `skewt_plain.fit`.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from densitypaths.arrays import Floats
from densitypaths.compiled import kernel
from densitypaths.errors import InputError
from densitypaths.marginals.skewt import SkewT
from densitypaths.marginals.skewt_table import MAX_SLANT, MIN_DOF, quantiles_at

_ASINH_SLANTS = np.linspace(-np.arcsinh(MAX_SLANT), np.arcsinh(MAX_SLANT), 161)
_INVERSE_DOFS = np.linspace(0, 1 / MIN_DOF, 49)


def fit_skewt(
    levels: ArrayLike, quantiles: ArrayLike, max_dof: float = np.inf, whole_dof: bool = False
) -> SkewT:
    r"""Fit a skew-t to each set of quantiles by least squares, with a slant from -30 to 30.

    Parameters
    ----------
    levels : array_like
        Four or more probabilities, increasing.
    quantiles : array_like
        The sorted quantiles at those levels, along the last axis.
    max_dof : float
        The upper bound on the degrees of freedom. The lower bound is 1.
    whole_dof : bool
        Try whole degrees of freedom only, as Adrian, Boyarchenko and Giannone do. `max_dof` must then be finite.

    Returns
    -------
    SkewT
        One distribution for each set of quantiles.

    Notes
    -----
    For quantiles :math:`q_\tau` and the skew-t's quantile function :math:`F^{-1}`, the location :math:`\xi`, scale
    :math:`\omega`, slant :math:`\alpha` and degrees of freedom :math:`\nu` minimise

    .. math:: \sum_\tau \bigl(q_\tau - F^{-1}(\tau; \xi, \omega, \alpha, \nu)\bigr)^2 .

    References
    ----------
    Adrian, T., Boyarchenko, N. and Giannone, D. (2019). Vulnerable growth. *American Economic Review*, 109(4),
    1263-1289.

    Examples
    --------
    >>> import densitypaths as dp
    >>> fitted = dp.fit_skewt([0.05, 0.25, 0.75, 0.95], [-2.0, 0.5, 2.5, 3.6])
    >>> fitted.quantiles([0.05, 0.95]).round(2)
    array([-2. ,  3.6])
    """
    p, values = np.asarray(levels, dtype=float), np.asarray(quantiles, dtype=float)
    if len(p) < 4 or values.shape[-1] != len(p) or p.min() < 1e-5 or p.max() > 1 - 1e-5:
        raise InputError("A skew-t fit needs four or more quantiles, one for each level in [1e-5, 1 - 1e-5].")
    if max_dof < MIN_DOF or (whole_dof and np.isinf(max_dof)):
        raise InputError("max_dof must be at least 1, and finite for whole degrees of freedom.")
    if (np.diff(p) <= 0).any() or (np.diff(values) < 0).any():
        raise InputError("Levels must increase, and quantiles must be sorted.")
    flat = values.reshape(-1, len(p))
    mean, length, unit = _normalise(flat)
    if not (np.isfinite(length) & (length > 0)).all():
        raise InputError("A skew-t cannot be fitted to quantiles that are missing or all equal.")

    # Search within each range of 1 / dof, and keep the closest fit.
    if whole_dof:
        dofs = range(1, int(max_dof) + 1)
        ranges = [(1 / dof, 1 / dof) for dof in dofs]
    else:
        ranges = [(1 / max_dof, 1 / MIN_DOF)]
    surface, steps = _surface(tuple(p)), len(_INVERSE_DOFS) - 1
    fits = np.stack([_search(surface, unit, low * steps, high * steps) for low, high in ranges])
    best = fits[fits[..., 0].argmin(axis=0), np.arange(len(flat))]

    # Turn the positions on the grid into parameters. For unit vectors, 1 - distance / 2 is their correlation.
    distance, slant_position, dof_position, standard_mean, log_length = best.T
    scale = length * (1 - distance / 2) / np.exp(log_length)
    slant = np.sinh(_ASINH_SLANTS[0] + slant_position * (_ASINH_SLANTS[1] - _ASINH_SLANTS[0])).clip(
        -MAX_SLANT, MAX_SLANT
    )
    with np.errstate(divide="ignore"):
        dof = steps / dof_position
    fitted = (mean - scale * standard_mean, scale, slant, dof.round() if whole_dof else dof)
    return SkewT(*(parameter.reshape(values.shape[:-1]) for parameter in fitted))


def _normalise(quantiles: Floats) -> tuple[Floats, Floats, Floats]:
    """Return each row's mean, its Euclidean length about that mean, and the row centred and scaled to length one."""
    mean = quantiles.mean(axis=1)
    length = np.linalg.norm(quantiles - mean[:, None], axis=1)
    return mean, length, (quantiles - mean[:, None]) / np.where(length > 0, length, 1)[:, None]


@cache
def _surface(levels: tuple[float, ...]) -> Floats:
    """Tabulate the standard skew-t's quantiles at these levels, on the grid of slants and of 1 / dof.

    The last axis holds the normalised quantiles, followed by their mean and the log of their length.
    """
    slant, inverse_dof = (
        grid.ravel() for grid in np.meshgrid(np.sinh(_ASINH_SLANTS), _INVERSE_DOFS, indexing="ij")
    )
    with np.errstate(divide="ignore"):
        mean, length, unit = _normalise(quantiles_at(slant, 1 / inverse_dof, ndtri(np.array(levels))))
    return np.column_stack([unit, mean, np.log(length)]).reshape(len(_ASINH_SLANTS), len(_INVERSE_DOFS), -1)


@kernel
def _cubic_weights(position: float, size: int) -> tuple[int, tuple[float, ...], tuple[float, ...]]:
    """Return the first of the four nearest grid points, their Lagrange weights, and the slopes of those weights."""
    first = min(max(int(position) - 1, 0), size - 4)
    a = position - first
    b, c, d = a - 1, a - 2, a - 3
    weights = (b * c * d / -6, a * c * d / 2, a * b * d / -2, a * b * c / 6)
    slopes = (
        (b * c + b * d + c * d) / -6,
        (a * c + a * d + c * d) / 2,
        (a * b + a * d + b * d) / -2,
        (a * b + a * c + b * c) / 6,
    )
    return first, weights, slopes


@kernel
def _evaluate(surface: Floats, u: float, v: float, out: Floats) -> None:
    """Interpolate the surface at grid position (u, v). The rows of `out` get its value and its slopes in u and v."""
    i, wu, su = _cubic_weights(u, surface.shape[0])
    j, wv, sv = _cubic_weights(v, surface.shape[1])
    for k in range(surface.shape[2]):
        value = by_u = by_v = 0.0
        for a in range(4):
            line = slope = 0.0
            for b in range(4):
                line += wv[b] * surface[i + a, j + b, k]
                slope += sv[b] * surface[i + a, j + b, k]
            value, by_u, by_v = value + wu[a] * line, by_u + su[a] * line, by_v + wu[a] * slope
        out[0, k], out[1, k], out[2, k] = value, by_u, by_v


@kernel
def _search(surface: Floats, targets: Floats, low: float, high: float) -> Floats:
    """Find the point of the surface nearest each target, by a coarse scan and then by Gauss-Newton steps.

    u is the position on the grid of slants. v is that on the grid of 1 / dof, and stays between `low` and `high`.
    Each row of the result holds the squared distance, u, v, and the standard quantiles' mean and log length.
    """
    top, size = surface.shape[0] - 1.0, targets.shape[1]
    found, local = np.empty((len(targets), 5)), np.empty((3, size + 2))
    # The scan covers 21 slants at each v. A row holds a point's normalised quantiles, then its u and v.
    scan_v = np.linspace(low, high, 9 if high > low else 1)
    scan = np.empty((21 * len(scan_v), size + 2))
    for c in range(len(scan)):
        scan[c, size], scan[c, size + 1] = top * (c % 21) / 20, scan_v[c // 21]
        _evaluate(surface, scan[c, size], scan[c, size + 1], local)
        for k in range(size):
            scan[c, k] = local[0, k]
    for m in range(len(targets)):
        # Start from the scanned point that is most correlated with the target.
        closest, u, v = -np.inf, 0.0, 0.0
        for c in range(len(scan)):
            cosine = 0.0
            for k in range(size):
                cosine += scan[c, k] * targets[m, k]
            if cosine > closest:
                closest, u, v = cosine, scan[c, size], scan[c, size + 1]
        best, du, dv = np.inf, 0.0, 0.0
        for _ in range(60):
            try_u, try_v = min(max(u + du, 0.0), top), min(max(v + dv, low), high)
            _evaluate(surface, try_u, try_v, local)
            # With the Jacobian J and the residuals r, (gu, gv) is J'r, and uu, uv and vv are the entries of J'J.
            distance = gu = gv = uv = 0.0
            uu = vv = 1e-18
            for k in range(size):
                miss, a, b = targets[m, k] - local[0, k], local[1, k], local[2, k]
                distance, gu, gv = distance + miss * miss, gu + miss * a, gv + miss * b
                uu, uv, vv = uu + a * a, uv + a * b, vv + b * b
            if distance < best:
                best, u, v = distance, try_u, try_v
                found[m, 0], found[m, 1], found[m, 2] = best, u, v
                found[m, 3], found[m, 4] = local[0, size], local[0, size + 1]
                du = (vv * gu - uv * gv) / (uu * vv * (1 + 1e-12) - uv * uv)
                du = min(max(u + du, 0.0), top) - u
                free = (gv - uv * du) / vv
                dv = min(max(v + free, low), high) - v
                if abs(dv - free) > 1e-9:  # dof is at a bound, so take the best slant along that bound
                    du = min(max(u + (gu - uv * dv) / uu, 0.0), top) - u
            else:  # the step went too far
                du, dv = du / 3, dv / 3
            if abs(du) + abs(dv) < 1e-4:
                break
    return found
