"""What only the forecasts' and the actuals' dates together can settle, or leave in doubt."""

from dataclasses import replace

from densitypaths.arguments import argument
from densitypaths.errors import listed, warn
from densitypaths.files.calendars import MONTHS
from densitypaths.files.dates import FREQUENCIES, Dates
from densitypaths.forecaster.reading.actuals import ActualRows
from densitypaths.forecaster.reading.timing import Timing
from densitypaths.forecaster.time.timeline import Timeline


def same_kind_of_time(
    timing: Timing, rows: ActualRows | None, frequency: str | None
) -> tuple[Timing, ActualRows | None]:
    """If one column merely counts periods, then 1999 in another is a count too, and not a year."""
    all_dates = timing.origins, timing.targets, rows.dates if rows else None
    counted = next((dates for dates in all_dates if dates and dates.unit == "N"), None)
    if counted is None:
        return _in_decimal_years(timing, rows.dates if rows else None, frequency), rows

    def counts(dates: Dates) -> Dates:
        if (found := dates.as_integers()) is None:
            raise counted.error(0, f"is not a date, but {dates.column} in {dates.table.source} holds dates")
        return found

    origins, targets = (counts(dates) if dates else None for dates in all_dates[:2])
    rows = replace(rows, dates=counts(rows.dates)) if rows else None
    return replace(timing, origins=origins, targets=targets), rows


def _in_decimal_years(timing: Timing, actuals: Dates | None, frequency: str | None) -> Timing:
    """Among decimal years, 2030 is that year's first quarter or month, as 2030.25 is its second quarter or April."""
    origins, targets = timing.origins, timing.targets
    has_fractions = actuals and actuals.are_decimal_years and actuals.unit != "Y"
    if has_fractions and (unit := FREQUENCIES.get(frequency or "")) in ("Q", "M"):
        origins, targets = (
            dates.no_longer_than(unit) if dates and dates.are_decimal_years else dates
            for dates in (origins, targets)
        )
    if origins and targets and origins.are_decimal_years and targets.are_decimal_years:
        origins = origins.no_longer_than(targets.unit)
    return replace(timing, origins=origins, targets=targets)


def warn_of_open_periods(line: Timeline, timing: Timing) -> None:
    """The origin's own period counts as known unless it is forecast, which is doubtful for a date inside it."""
    origins, calendar = timing.origins, line.calendar
    if origins is None or calendar.kind not in "YQM" or not len(line.actuals) or len(line.actuals.dates):
        return
    if (
        origins.unit not in (calendar.kind, "Q")
        and (origins.moments == calendar.starts(origins.periods(calendar))).all()
    ):
        return  # the first day or month names the period
    if (is_open := (line.last_known == 0) & ~line.rounds.fill(calendar)).any():
        period = calendar.label(line.rounds.periods[is_open][-1])
        warn(
            f"An origin lies inside {period} and does not forecast it, so that {calendar.unit}'s actual is taken to "
            f"be known there. If it was not, add its forecast, or give actuals with a column release_date."
        )


def warn_of_date_order(timing: Timing, rows: ActualRows | None) -> None:
    """1/5, 2/5 and 3/5 are read as months. That is beyond doubt only if another column is as slow."""
    columns = [dates for dates in (timing.targets, timing.origins, rows.dates if rows else None) if dates]
    doubtful = next((dates for dates in columns if dates.may_be_days), None)
    if doubtful is None:
        return
    spacings = [dates.spacing() for dates in columns if not dates.may_be_days]
    if not any(spacing and spacing.seconds >= MONTHS.seconds for spacing in spacings):
        warn(
            f"{doubtful.table.source}: {listed(doubtful.texts, quoted=True)} in {doubtful.column} are read "
            f"as different months, but could be days of one month. {argument('date_order')} settles this."
        )
