"""Settle ways of writing dates that one column leaves open, by comparing the forecasts' and the actuals' columns."""

import re
from dataclasses import replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import listed
from densitypaths.files.calendars import MONTHLY_OR_QUARTERLY, MONTHS, QUARTERS, Frequency
from densitypaths.files.dates import FREQUENCIES, Dates
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.dating.timing import Timing
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings

_DAY_AND_MONTH = re.compile(r"\d\d?[-./]\d\d?[-./]\d\d")  # the start of a date such as 01/02/2008
Columns = list[Dates | None]  # the origins, the targets and the actuals


def reconcile_notation(
    timing: Timing, actuals: Dates | None, options: Options, findings: Findings
) -> tuple[Timing, Dates | None]:
    """Return the dates of the forecasts and of the actuals, read consistently with each other."""
    columns = [timing.origins, timing.targets, actuals]
    if counted := next((dates for dates in columns if dates and dates.unit == Frequency.INTEGER), None):
        columns = [dates and _as_integers(dates, counted) for dates in columns]
    else:
        columns = _with_numbered_quarters(_in_decimal_years(columns, options), options, findings)
    for dates in filter(None, (columns[1] or columns[0], columns[2])):
        dates.warn_if_fiscal_years()
    _record_date_order([dates for dates in (columns[1], columns[0], columns[2]) if dates], options, findings)
    return replace(timing, origins=columns[0], targets=columns[1]), columns[2]


def _as_integers(dates: Dates, counted: Dates) -> Dates:
    """If one column merely counts periods, then 1999 in another is a count too, and not a year."""
    if (integers := dates.as_integers()) is None:
        raise counted.error(0, f"is not a date, but {dates.column} in {dates.table.source} holds dates")
    return integers


def _in_decimal_years(columns: Columns, options: Options) -> Columns:
    """Among decimal years, read 2030 as the first quarter or month, as 2030.25 is the second quarter or April."""
    origins, targets, actuals = columns
    has_fractions = actuals and actuals.are_decimal_years and actuals.unit != Frequency.ANNUAL
    stated = FREQUENCIES.get(options.frequency or "")
    if has_fractions and stated and stated in MONTHLY_OR_QUARTERLY:
        origins, targets = (
            dates.no_longer_than(stated) if dates and dates.are_decimal_years else dates
            for dates in (origins, targets)
        )
    if origins and targets and origins.are_decimal_years and targets.are_decimal_years:
        origins = origins.no_longer_than(targets.unit)
    return [origins, targets, actuals]


def _with_numbered_quarters(columns: Columns, options: Options, findings: Findings) -> Columns:
    """Read 2030-3, 2030-4, 2031-1 as quarters. On its own, each of them is a month."""
    monthly = [dates for dates in columns if dates and dates.unit == Frequency.MONTHLY]
    if not monthly or options.frequency not in (None, "quarterly"):
        return columns
    months = np.unique(np.concatenate([dates.periods(MONTHS) for dates in monthly]))
    years, numbers = np.divmod(months, 12)  # January is 0
    are_numbered = all(
        not (dates.are_decimal_years or re.search("[a-zA-Z]", dates.texts[0])) for dates in monthly
    )
    if not are_numbered or numbers.max() > 3:
        return columns

    example = monthly[0].texts[int(monthly[0].moments.argmax())]
    where = f"{monthly[0].table.source}: no date in {monthly[0].column} has a number above 4."
    passes_year_end = ((numbers[:-1] == 3) & (np.diff(4 * years + numbers) == 1)).any()
    expects_quarters = options.frequency or any(
        dates and dates.unit == Frequency.QUARTERLY for dates in columns
    )
    share_a_quarter = any(len(np.unique(dates.periods(QUARTERS))) < len(dates.texts) for dates in monthly)
    reading = f"Dates such as {example} are read as quarters"
    if options.frequency and share_a_quarter:
        findings.add("Dates", reading, DecidedBy.USER)
    elif passes_year_end and share_a_quarter and not options.frequency:
        as_months = argument("frequency", "monthly")
        doubt = f"{where} If they are months, use {as_months}."
        findings.assume("Dates", reading, as_months, doubt=doubt, code="numbered-quarters")
    else:
        is_padded = re.search(r"(^|\D|\d{4})0\d($|\D)", example)
        if not (expects_quarters or is_padded) and len(months) > 1:
            as_quarters = argument("frequency", "quarterly")
            doubt = f"{where} If they are quarters, use {as_quarters}."
            reading = f"Dates such as {example} are read as months"
            findings.assume("Dates", reading, as_quarters, doubt=doubt, code="numbered-months")
        return columns

    def as_quarters_of(dates: Dates) -> Dates:
        year, number = np.divmod(dates.periods(MONTHS), 12)
        return replace(dates, unit=Frequency.QUARTERLY, moments=QUARTERS.starts(4 * year + number))

    return [
        as_quarters_of(dates) if dates and dates.unit == Frequency.MONTHLY else dates for dates in columns
    ]


def _record_date_order(columns: list[Dates], options: Options, findings: Findings) -> None:
    """Record how a date such as 01/02/2008 is read, and warn if 1/5, 2/5 and 3/5 could be days and not months."""
    doubtful = next((dates for dates in columns if dates.may_be_days), None)
    shown = doubtful or next((dates for dates in columns if _DAY_AND_MONTH.match(dates.texts[-1])), None)
    if shown is None:
        return
    reading = f"{shown.texts[-1]} is read as a date in {MONTHS.label(MONTHS.periods(shown.moments[-1]))}"
    spacings = [dates.inferred_calendar() for dates in columns if not dates.may_be_days]
    if doubtful and not any(spacing and spacing.seconds >= MONTHS.seconds for spacing in spacings):
        doubt = (
            f"{doubtful.table.source}: {listed(doubtful.texts, quoted=True)} in {doubtful.column} are read "
            f"as different months, but could be days of one month. {argument('date_order')} settles this."
        )
        findings.assume("Dates", reading, argument("date_order"), doubt=doubt, code="date-order")
    else:
        findings.add(
            "Dates", reading, DecidedBy.USER if options.date_order else DecidedBy.DATA, argument("date_order")
        )
