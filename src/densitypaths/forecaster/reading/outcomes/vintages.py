"""Read actuals that hold several releases, in a column of release dates or in a column for each release."""

import numbers
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError
from densitypaths.files.calendars import MINUTE, MONTH_BASED, Calendar, Frequency, Moments
from densitypaths.files.date_forms import read_date
from densitypaths.files.dates import Dates, read_dates
from densitypaths.files.table import Table
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings
from densitypaths.forecaster.time.periods import read_interval
from densitypaths.forecaster.time.releases import Actuals, OutcomeRelease
from densitypaths.forecaster.time.rounds import Rounds


class ReleaseDates(NamedTuple):
    """The dates of releases. One that is named by a period, such as 2020Q2, is sure to be out only at its end."""

    moments: Moments
    calendar: Calendar | None  # as in `Actuals.release_calendar`


def read_release_dates(table: Table, column: str, order: str | None, calendar: Calendar) -> ReleaseDates:
    """Return the release date of each row."""
    dates = read_dates(table, column, order, "integer" if calendar.kind == Frequency.INTEGER else None)
    if dates.unit == Frequency.INTEGER and calendar.kind != Frequency.INTEGER:
        raise dates.error(0, "is not a date: say when each release came out")
    if not dates.names_periods:
        clock = dates.with_local_time(Calendar(Frequency.INTRADAY, MINUTE))
        return ReleaseDates(dates.moments[dates.codes], clock)
    named_by = Calendar(dates.unit)
    return ReleaseDates(named_by.ends(dates.row_periods(named_by)), named_by)


def read_release_columns(dates: Dates, releases: dict[str, list[str]]) -> tuple[Floats, ReleaseDates] | None:
    """Return the values (row, release) and the releases' dates, or None if these columns cannot be releases."""
    if not releases:
        return None
    values = np.column_stack([dates.table.numbers(name, missing=True) for name in releases])
    periods, released = dates.moments[dates.codes], []
    for texts, column in zip(releases.values(), values.T, strict=True):
        newest = np.max(periods[~np.isnan(column)], initial=periods.min())
        # A release cannot hold the future, which also tells 1925 from 2025.
        possible = [interval for text in texts if (interval := read_interval(text)) and interval[1] >= newest]
        if not possible:
            return None
        start, end = possible[0]
        released.append(start if end - start < np.timedelta64(1, "D") else end)
    last = read_date(texts[-1])
    named_by = Calendar(last.unit) if last and last.unit != Frequency.DAILY else None
    return values, ReleaseDates(np.array(released, "datetime64[s]"), named_by)


def dated_after_own_release(rounds: Rounds, last_known: Ints, actuals: Actuals) -> Rounds:
    """Date each origin after the release that is named for its period, if its forecasts build on that release.

    A survey of 14 May that starts from the first quarter's outcome must have seen the release 2030Q2, which has it.
    """
    named_by = actuals.release_calendar
    if named_by is None or named_by.kind not in MONTH_BASED:
        return rounds
    needed = actuals.first_release(rounds.periods + last_known)
    out = actuals.dates[np.minimum(needed, len(actuals.dates) - 1)]
    in_same_period = (needed < len(actuals.dates)) & (named_by.periods(out) == named_by.periods(rounds.made))
    return replace(rounds, made=np.where(in_same_period, out, rounds.made))


def read_outcome_release(release: int | str | None, actuals: Actuals) -> OutcomeRelease:
    """Return the release to score against, which the user gives as first, latest, a count from 1, or a date."""
    text = str(release).strip().lower()
    if release is None or text == "latest":
        return OutcomeRelease()
    if not len(actuals.dates):
        raise InputError(
            f"{argument('release')} needs actuals with several vintages: a column vintage, or a column for each."
        )
    is_count = re.fullmatch(r"[1-9]\d{0,2}", text) and isinstance(release, str | numbers.Integral)
    if text == "first" or is_count:
        return OutcomeRelease(nth=1 if text == "first" else int(text))
    if (interval := read_interval(release, actuals.release_calendar)) is None:
        raise InputError(
            f"{argument('release')} must be first, latest, a number from 1 or a date, not {str(release)!r}."
        )
    if (fixed := int(np.searchsorted(actuals.dates, interval[1], "right")) - 1) < 0:
        raise InputError(
            f"{actuals.name} has no release by {release}; its first is of {actuals.release_label(0)}."
        )
    return OutcomeRelease(fixed=fixed)


def record_releases(
    outcome_release: OutcomeRelease, actuals: Actuals, options: Options, findings: Findings
) -> None:
    """Record which releases the origins see, and which one holds the outcomes."""
    findings.add(
        "Actuals", f"Of {len(actuals.dates)} releases of the actuals, each origin sees those that were out"
    )
    if outcome_release.nth:
        outcome = f"release {outcome_release.nth} of each period"
    else:
        outcome = f"the release of {actuals.release_label(outcome_release.fixed)}"
    decided_by = DecidedBy.CONVENTION if options.release is None else DecidedBy.USER
    findings.add("Actuals", f"A backtest scores against {outcome}", decided_by, argument("release"))
