"""What kind of number is forecast, and how actuals become that kind."""

from dataclasses import dataclass, replace

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.calendars import Calendar
from densitypaths.forecaster.time.releases import Actuals, Aggregated, GatheredGrowth, Growth
from densitypaths.forecaster.time.timeline import Timeline
from densitypaths.forecaster.units import doubt_the_units

_PER_YEAR = {"M": 12, "Q": 4, "Y": 1}
_LEVEL_GATHERED = {"mean": "average level", "sum": "total level", "compound": "last level"}


@dataclass(frozen=True)
class Kind:
    """The arguments of `transform` that bear these names."""

    input: str | None
    annualised: bool
    log: bool
    log_levels: float | None

    def compounds(self, line: Timeline) -> bool:
        """Whether the actuals are growth rates over shorter periods than the forecasts."""
        return (
            self.input == "growth" and _gathered_by(line) in _LEVEL_GATHERED and not line.actuals_are_levels
        )

    def takes_growth(self, line: Timeline) -> bool:
        """Whether the actuals are levels, and the forecasts rates."""
        return line.actuals_are_levels and self.input != "level"

    def matched(self, line: Timeline) -> Timeline:
        """The same history with actuals of this kind, and with notes on what was done to them."""
        awaited, how = line.actuals_await_target, _gathered_by(line)
        if how == "compound" and not self.compounds(line):
            raise InputError(
                f"{_gathering('compound')} needs {argument('input', 'growth')}, and actuals that are growth rates. "
                f"For levels, use {_gathering('last')}."
            )
        if self.takes_growth(line):
            line = replace(line, actuals=self._growth_of_levels(line), actuals_are_levels=False)
            line = line.noting("The actuals are levels, and were turned into the rates that are forecast.")
        elif self.compounds(line):
            line = self._with_gathered_growth(line)
        elif self.input == "growth" and how == "last":
            unit = line.calendar.unit
            warn(
                f"Each {unit}'s last actual is taken as it stands, and so for growth on the {unit} before. "
                f"Growth over shorter periods needs {_gathering('mean')}, or from end to end {_gathering('compound')}."
            )
        elif self.input is None and how and line.calendar.kind in _PER_YEAR:
            line = line.noting(
                f"Growth rates are gathered in another way, with {argument('input', 'growth')}."
            )
        if len(line.bases.changes):
            line = line.noting(_note_on_bases(line))
        if awaited:
            doubt_the_units(line)
        return line

    def _growth_of_levels(self, line: Timeline) -> Actuals:
        if self.input is None:
            raise InputError(
                f"With {argument('actuals_are_levels', True)}, state what the forecasts are with "
                f"{argument('input')}: growth or yoy."
            )
        if self.log_levels and _gathered_by(line) == "sum":
            raise InputError(f"Logs of levels cannot be added up. Use {_gathering('mean')}.")
        is_yoy = self.input == "yoy"
        year = per_year(line.calendar, "A rate over a year") if is_yoy or self.annualised else 1
        lag, compounded = year if is_yoy else 1, year if self.annualised else 1
        growth = Growth(line.actuals, lag, compounded, self.log, self.log_levels)
        if not len(growth):
            raise InputError(f"{growth.name}: gives no growth rate, which needs two levels above zero.")
        return growth

    def _with_gathered_growth(self, line: Timeline) -> Timeline:
        """The growth of a quarter's average is no mean, sum or last of its months' growth."""
        gathered = line.actuals
        assert isinstance(gathered, Aggregated)
        short, long = gathered.shorter.calendar, line.calendar
        if gathered.how == "sum" and self.log and not self.annualised:
            warn(
                f"Added up, log changes give the growth from one {long.unit}'s last {short.unit} to the next's. "
                f"If you forecast that, say so with {_gathering('compound')}. "
                f"For the growth of an average or a total, use {_gathering('mean')}."
            )
            return line
        if self.annualised and short.kind not in _PER_YEAR:
            raise InputError(
                f"{gathered.name}: growth by the {short.unit} has no annual rate. "
                f"Give levels, with {argument('actuals_are_levels', True)}."
            )
        scales = [per_year(each, "An annual rate") if self.annualised else 1 for each in (short, long)]
        growth = GatheredGrowth(gathered, self.log, *scales)
        if not len(growth):
            raise InputError(
                f"{growth.name}: gives no {long.unit}'s growth, which needs rates above -100% for its {short.unit}s "
                f"and those of the {long.unit} before. If these are levels, use {argument('actuals_are_levels', True)}."
            )
        note = (
            f"The actuals are taken as growth on the {short.unit} before{', at an annual rate' * self.annualised}, "
            f"and compounded into the growth of each {long.unit}'s {_LEVEL_GATHERED[gathered.how]}. "
            + f"For growth from end to end, use {_gathering('compound')}. " * (gathered.how != "compound")
            + f"For levels, use {argument('actuals_are_levels', True)}."
        )
        others = tuple(other for other in line.notes if other != gathered.description)
        return replace(line, actuals=growth, notes=(*others, note))


def per_year(calendar: Calendar, subject: str, advice: str = "") -> int:
    if calendar.kind not in _PER_YEAR:
        raise InputError(
            f"{subject} needs monthly or quarterly forecasts, or annual ones, and these are for {calendar.unit}s. "
            f"{advice if calendar.kind in 'TDB' else ''}".strip()
        )
    return _PER_YEAR[calendar.kind]


def _gathered_by(line: Timeline) -> str | None:
    return line.actuals.how if isinstance(line.actuals, Aggregated) else None


def _gathering(how: str) -> str:
    return argument("aggregate_actuals", how)


def _note_on_bases(line: Timeline) -> str:
    dates = listed(map(line.actuals.release_label, line.bases.changes), 3)
    own = (
        "the latest base, from which the forecasts start"
        if line.is_on_latest_base
        else "each origin's own base"
    )
    return f"The actuals move to a new base on {dates}, so they were put on {own}."
