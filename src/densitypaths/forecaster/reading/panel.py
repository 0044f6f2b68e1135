"""Gather rows into forecasts, one for each origin and horizon, and choose those to use."""

from dataclasses import dataclass

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Ints
from densitypaths.errors import InputError, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.limits import MAX_HORIZONS
from densitypaths.forecaster.reading.duplicates import duplicate_error
from densitypaths.forecaster.reading.layouts import Layout
from densitypaths.forecaster.reading.placement import Placement
from densitypaths.forecaster.reading.time_columns import time_columns
from densitypaths.forecaster.time.rounds import Rounds


@dataclass(frozen=True)
class Panel:
    """Forecasts by origin and then horizon. Each has the rows `order[start : start + size]`, sorted by their keys."""

    table: Table
    rounds: Rounds
    earliest: Ints  # each origin's first horizon in the table, used or not
    first_used: int  # forecasts of lower horizons are backcasts, kept for a target that needs them
    order: Ints
    starts: Ints
    sizes: Ints
    origin_of: Ints
    horizons: Ints

    def error(self, forecast: int | np.integer, cause: str) -> InputError:
        place = f"origin {self.rounds.label(self.origin_of[forecast])}, horizon {self.horizons[forecast]}"
        return self.table.error(f"{place}: {cause}", self.order[self.starts[forecast]])


def arrange(table: Table, placement: Placement, layout: Layout, chosen: tuple[int, int] | None) -> Panel:
    order = np.lexsort((layout.keys[:, 0], placement.horizons, placement.round_of))
    round_of, horizons, keys = placement.round_of[order], placement.horizons[order], layout.keys[order, 0]
    same_forecast = (np.diff(round_of) == 0) & (np.diff(horizons) == 0)
    if (repeated := same_forecast & (keys[1:] == keys[:-1])).any():
        at = repeated.argmax()
        what = f"origin {placement.rounds.label(round_of[at])}, horizon {horizons[at]}"
        read = [*layout.read, *filter(None, time_columns(table)), "mean", "median"]
        raise duplicate_error(table, order[at], order[at + 1], what, read)

    starts = np.flatnonzero(np.r_[True, ~same_forecast])
    sizes, round_of, horizons = np.diff(starts, append=len(order)), round_of[starts], horizons[starts]
    earliest = horizons[np.searchsorted(round_of, round_of)]  # of each forecast's origin
    if chosen:
        first_used, kept = chosen[0], _within(table, placement.rounds, round_of, horizons, chosen)
    else:
        first_used, kept = _first_shared(horizons, round_of, earliest), np.ones(len(starts), bool)
    positions, first, origin_of = np.unique(round_of[kept], return_index=True, return_inverse=True)
    panel = Panel(
        table,
        placement.rounds.take(positions),
        earliest[kept][first],
        first_used,
        order,
        starts[kept],
        sizes[kept],
        origin_of,
        horizons[kept],
    )
    if len(distinct := np.unique(panel.horizons)) > MAX_HORIZONS:
        raise table.error(
            f"beyond the limit of {MAX_HORIZONS} horizons. Choose a range with {argument('horizons')}.",
            order[panel.starts[(panel.horizons == distinct[MAX_HORIZONS]).argmax()]],
        )
    _warn_of_holes(panel)
    return panel


def _first_shared(horizons: Ints, round_of: Ints, earliest: Ints) -> int:
    """A forecaster backcasts only while an outcome is unpublished, so a backcast would make sums differ by origin.

    A backcast is part of the path if the latest origin has it, and so do most origins, or all but one.
    """
    by_origin = earliest[np.unique(round_of, return_index=True)[1]]
    may_lack = min(max((len(by_origin) - 1) // 2, 1), len(by_origin) - 1)
    usual = np.sort(by_origin)[-1 - may_lack]
    first = int(min(max(usual, by_origin[-1]), 0))
    only_backcasts = len(np.unique(round_of[horizons >= first])) < len(by_origin)
    if earliest.min() >= first or only_backcasts:
        return int(earliest.min())
    whole_path = argument("horizons", (int(by_origin[-1]), int(horizons[-1])))
    warn(
        f"Horizons below {first} are left out, because only some origins have them. "
        "A target over calendar periods still uses those that it needs."
        + (f" To keep the latest origin's, use {whole_path}." if by_origin[-1] < first else "")
    )
    return first


def _within(
    table: Table, rounds: Rounds, round_of: Ints, horizons: Ints, chosen: tuple[int, int]
) -> np.ndarray:
    """Which forecasts to keep: those in the range, and the backcasts, of the origins that have both of its ends."""
    first, last = chosen
    whole = np.intersect1d(round_of[horizons == first], round_of[horizons == last])
    if first > last or not len(whole):
        raise table.error(
            f"no origin has all the horizons from {first} to {last}; "
            f"they run from {horizons.min()} to {horizons.max()}."
        )
    if len(short := np.setdiff1d(round_of, whole)):
        latest = f" So is the latest, {rounds.label(short[-1])}." if short[-1] > whole[-1] else ""
        warn(
            f"{len(short)} origins lack some of the horizons from {first} to {last}, and are left out.{latest}"
        )
    return np.isin(round_of, whole) & (horizons <= last) & ((horizons >= first) | (horizons < 0))


def _warn_of_holes(panel: Panel) -> None:
    """Horizons may differ by design. But where most origins have the same, one with fewer may have lost a row."""
    used = np.flatnonzero(panel.horizons >= panel.first_used)
    distinct, column = np.unique(panel.horizons[used], return_inverse=True)
    present = np.zeros((len(panel.rounds), len(distinct)), bool)
    present[panel.origin_of[used], column] = True
    usual = present.mean(axis=0) > 0.5
    holes = usual & ~present
    if holes.any() and (present == usual).all(axis=1).mean() > 0.5:
        (origin, missing), others = np.argwhere(holes)[-1], holes.any(axis=1).sum() - 1
        row = panel.order[panel.starts[np.searchsorted(panel.origin_of, origin)]]
        more = f" {others} earlier origins lack some too." if others else ""
        warn(
            f"{panel.table.place(row)}: origin {panel.rounds.label(origin)} lacks horizon {distinct[missing]}, "
            f"which most origins have, and is used without it.{more}"
        )
