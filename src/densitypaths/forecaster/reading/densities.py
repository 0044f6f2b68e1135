"""From a grid of forecasts to their distributions."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.reading.layouts import Layout
from densitypaths.forecaster.reading.panel import Panel
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.censored import Censored
from densitypaths.marginals.draws import Draws
from densitypaths.marginals.frozen import as_marginals
from densitypaths.marginals.histogram import Histogram
from densitypaths.marginals.mixed import Mixed
from densitypaths.marginals.normal import Normal
from densitypaths.marginals.quantile_grid import QuantileGrid
from densitypaths.marginals.score_grid import ScoreGrid
from densitypaths.marginals.two_piece import TwoPieceNormal

FITS, TAILS = ("interpolate", "skew-t"), ("normal", "linear")
_ENTRIES = {"quantiles": "quantiles", "draws": "draws", "histogram": "bins", "cdf": "points"}
_FAMILIES: dict[str, Callable[..., Marginals]] = {
    "normal": Normal,
    "two-piece": TwoPieceNormal,
    "bank": TwoPieceNormal.from_bank_of_england,
}
_ROUNDING = 0.02  # how far the probabilities of bins may sum from one


@dataclass(frozen=True)
class Shape:
    """What the forecasts leave open about their distributions."""

    fit: str = FITS[0]
    tails: str = TAILS[0]
    lower_bound: float | None = None

    def __post_init__(self) -> None:
        for name, allowed in (("fit", FITS), ("tails", TAILS)):
            if getattr(self, name) not in allowed:
                raise InputError(f"The {name} must be {' or '.join(allowed)}, not {getattr(self, name)!r}.")
        if self.lower_bound is not None and not np.isfinite(self.lower_bound):
            raise InputError("The lower bound must be finite.")


def distributions(panel: Panel, layout: Layout, shape: Shape, frozen: np.ndarray | None) -> Marginals:
    """`frozen` holds the objects that a column `distribution` numbers."""
    if layout.kind != "quantiles" and (shape.fit, shape.tails) != (FITS[0], TAILS[0]):
        raise panel.table.error("--fit and --tails apply to quantiles, and this holds none.")
    if layout.kind in _ENTRIES:
        found = _from_entries(panel, layout, shape)
    else:
        parameters = [values[panel.order[panel.starts], 0] for values in layout.numbers]
        found = _from_parameters(panel, layout.kind, parameters, frozen)
    return found if shape.lower_bound is None else Censored(found, shape.lower_bound)


def _from_parameters(
    panel: Panel, kind: str, parameters: list[Floats], frozen: np.ndarray | None
) -> Marginals:
    if kind == "skew-t":
        from densitypaths.marginals.skewt import SkewT  # slow to import

        return SkewT(*parameters)
    if kind in _FAMILIES:
        return _FAMILIES[kind](*parameters)
    if frozen is None:
        raise panel.table.error("only a data frame can hold a column of distributions.")
    return as_marginals(frozen[parameters[0].astype(int)])


def _from_entries(panel: Panel, layout: Layout, shape: Shape) -> Marginals:
    parts, crossed = [], 0
    group, position = np.empty((2, panel.sizes.size), np.int64)
    batches = list(_alike(panel, layout))
    for number, (members, keys, numbers) in enumerate(batches):
        if keys.shape[1] < 2:
            raise panel.error(members[0], f"a density needs two or more {_ENTRIES[layout.kind]}.")
        group[members], position[members] = number, np.arange(len(members))
        if layout.kind == "quantiles":
            crossed += (np.diff(numbers[0]) < 0).any(axis=1).sum()
            parts.append(_from_quantiles(panel, members, keys[0], np.sort(numbers[0]), shape))
        else:
            parts.append(
                Draws(numbers[0]) if layout.kind == "draws" else _from_bins(panel, members, keys, numbers)
            )
    if crossed:
        warn(f"Crossed quantiles were sorted in {crossed} of {group.size} forecasts.")
    if len(parts) == 1:
        return parts[0][position.reshape(panel.sizes.shape)]
    if len(odd := np.flatnonzero(group != np.bincount(group).argmax())):
        warn(
            str(
                panel.error(
                    odd[0],
                    f"this is one of {len(odd)} forecasts with other {_ENTRIES[layout.kind]} than most.",
                )
            )
        )
    return Mixed(parts, group.reshape(panel.sizes.shape), position.reshape(panel.sizes.shape))


def _alike(panel: Panel, layout: Layout) -> Iterator[tuple[Ints, Floats, list[Floats]]]:
    """Forecasts with equally many entries and, for quantiles, the same levels; their keys; and their numbers."""
    for size in np.unique(panel.sizes):
        members = np.flatnonzero(panel.sizes == size)
        rows = panel.order[panel.starts.ravel()[members, None] + np.arange(size)]
        rank = np.argsort(layout.keys[0])
        keys, *numbers = (
            values[rows][..., rank].reshape(len(rows), -1) for values in (layout.keys, *layout.numbers)
        )
        if layout.kind != "quantiles" or (keys == keys[0]).all():
            yield members, keys, numbers
            continue
        kinds = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
        for kind in range(kinds.max() + 1):
            yield members[kinds == kind], keys[kinds == kind], [numbers[0][kinds == kind]]


def _from_quantiles(panel: Panel, members: Ints, levels: Floats, values: Floats, shape: Shape) -> Marginals:
    if shape.fit == "interpolate":
        return (ScoreGrid if shape.tails == "normal" else QuantileGrid)(levels, values)
    from densitypaths.marginals.skewt_fit import fit_skewt  # slow to import

    if (flat := values[:, 0] == values[:, -1]).any():
        raise panel.error(
            members[flat.argmax()], "all quantiles are equal, so no skew-t fits. Use --fit interpolate."
        )
    try:
        return fit_skewt(levels, values)
    except InputError as error:
        raise panel.error(members[0], str(error)) from None


def _from_bins(panel: Panel, members: Ints, keys: Floats, numbers: list[Floats]) -> Marginals:
    def require(valid: np.ndarray | np.bool, cause: str) -> None:
        if not valid.all():
            raise panel.error(members[valid.argmin()], cause)

    if len(numbers) == 1:  # a cdf, with open bins beyond its ends
        edges = np.pad(keys, ((0, 0), (1, 1)), constant_values=(-np.inf, np.inf))
        mass = np.diff(numbers[0], prepend=0, append=1)
        require((mass >= -1e-9).all(axis=1), "the cdf falls.")
        return Histogram(edges, mass.clip(0))
    upper, mass = numbers
    # Surveys write 0.5 to 0.9, then 1.0 to 1.4: the edge is in the middle of such a gap.
    gaps, widths = keys[:, 1:] - upper[:, :-1], upper - keys
    narrower = np.minimum(widths[:, 1:], widths[:, :-1])
    require(np.isfinite(narrower).all(axis=1), "an open bin needs a closed neighbour.")
    require((gaps > -1e-9 * narrower).all(axis=1), "two bins overlap.")
    require((gaps < 0.3 * narrower).all(axis=1), "a bin is missing between two others.")
    total = mass.sum(axis=1)
    require(
        (abs(total - 1) <= _ROUNDING) | (abs(total / 100 - 1) <= _ROUNDING),
        "the probabilities must sum to 1 or to 100.",
    )
    return Histogram(np.column_stack([keys[:, 0], upper[:, :-1] + gaps / 2, upper[:, -1]]), mass)
