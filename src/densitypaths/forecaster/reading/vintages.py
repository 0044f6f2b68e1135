"""Actuals that hold several releases: a column of release dates, or a column for each release."""

import numbers
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError
from densitypaths.files.calendars import Calendar, Moments
from densitypaths.files.date_forms import read_date
from densitypaths.files.dates import Dates, read_dates
from densitypaths.files.table import Table
from densitypaths.forecaster.time.periods import read_stretch
from densitypaths.forecaster.time.releases import Actuals, Scoring
from densitypaths.forecaster.time.rounds import Rounds

IGNORED = ("realtime_end", "realtime_end_date")  # the next release says the same
# As the Philadelphia Fed names them (ROUTPUT65Q4, CPI98M11), as ALFRED does (GDP_20200130), or a bare date.
_NAME = re.compile(
    r"(?P<series>.*?)[ _]?((?P<year>(19|20)?\d\d)(?P<part>[ :]?[QM]\d\d?)|(?P<date>\d{8}|\d{4}-\d\d(-\d\d)?))",
    re.ASCII | re.IGNORECASE,
)


class Released(NamedTuple):
    """A release that is named by a period, such as 2020Q2, is sure to be out only at its end."""

    moments: Moments
    named_by: Calendar | None  # the calendar of those periods


def release_dates(table: Table, column: str, order: str | None, calendar: Calendar) -> Released:
    """Each row's."""
    dates = read_dates(table, column, order, "integer" if calendar.kind == "N" else None)
    if dates.unit == "N" and calendar.kind != "N":
        raise dates.error(0, "is not a date: say when each release came out")
    if not dates.names_periods:
        return Released(dates.moments[dates.codes], None)
    named_by = Calendar(dates.unit)
    return Released(named_by.ends(dates.rows(named_by)), named_by)


def read_wide(dates: Dates, names: list[str]) -> tuple[Floats, Released] | None:
    """The values (row, release) and the releases' dates, if these columns are the releases of one series."""
    table = dates.table
    names = [name for name in names if table.holds_numbers(name)]
    matches = [match for name in names if (match := _NAME.fullmatch(name.strip()))]
    if len(matches) < 2 or 2 * len(matches) <= len(names) or len({match["series"] for match in matches}) > 1:
        return None
    values = np.column_stack([table.numbers(match.string, missing=True) for match in matches])
    periods, released = dates.moments[dates.codes], []
    for match, column in zip(matches, values.T, strict=True):
        newest = np.max(periods[~np.isnan(column)], initial=periods.min())
        years = (
            [match["year"]] if len(match["year"] or "") != 2 else [f"19{match['year']}", f"20{match['year']}"]
        )
        texts = [match["date"]] if match["date"] else [f"{year}{match['part']}" for year in years]
        # A release cannot hold the future, which also tells 1925 from 2025.
        possible = [stretch for text in texts if (stretch := read_stretch(text)) and stretch[1] >= newest]
        if not possible:
            return None
        start, end = possible[0]
        released.append(start if end - start < np.timedelta64(1, "D") else end)
    last = read_date(texts[-1])
    named_by = Calendar(last.unit) if last and last.unit != "D" else None
    return values, Released(np.array(released, "datetime64[s]"), named_by)


def after_their_release(
    rounds: Rounds, last_known: Ints, actuals: Actuals, named_by: Calendar | None
) -> Rounds:
    """A survey of 14 May that starts from the first quarter's outcome came after 2030Q2, the release that has it."""
    if named_by is None or named_by.kind == "N":
        return rounds
    needed = actuals.first_release(rounds.periods + last_known)
    out = actuals.dates[np.minimum(needed, len(actuals.dates) - 1)]
    in_same_period = (needed < len(actuals.dates)) & (named_by.periods(out) == named_by.periods(rounds.made))
    return replace(rounds, made=np.where(in_same_period, out, rounds.made))


def read_scoring(release: int | str | None, actuals: Actuals) -> Scoring:
    """`release` is first, latest, a count from 1, or a date."""
    text = str(release).strip().lower()
    if release is None or text == "latest":
        return Scoring()
    if not len(actuals.dates):
        raise InputError(
            f"{argument('release')} needs actuals with several vintages: a column vintage, or a column for each."
        )
    is_count = re.fullmatch(r"[1-9]\d{0,2}", text) and isinstance(release, str | numbers.Integral)
    if text == "first" or is_count:
        return Scoring(nth=1 if text == "first" else int(text))
    if (stretch := read_stretch(release)) is None:
        raise InputError(
            f"{argument('release')} must be first, latest, a number from 1 or a date, not {str(release)!r}."
        )
    if (fixed := int(np.searchsorted(actuals.dates, stretch[1], "right")) - 1) < 0:
        raise InputError(
            f"{actuals.name} has no release by {release}; its first is of {actuals.release_label(0)}."
        )
    return Scoring(fixed=fixed)


def describe(scoring: Scoring, actuals: Actuals) -> str:
    if scoring.nth:
        outcome = f"release {scoring.nth} of each period"
    else:
        outcome = f"the release of {actuals.release_label(scoring.fixed)}"
    return (
        f"Of {len(actuals.dates)} releases of the actuals, each origin sees those that were out. "
        f"A backtest scores against {outcome}."
    )
