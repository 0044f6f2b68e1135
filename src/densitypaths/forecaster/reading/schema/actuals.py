"""The schema of one series' actuals: its rows, and the columns of dates, values and releases."""

import re
from dataclasses import dataclass

import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.numerals import is_number
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.loading.labels import rows_with_labels, same_label
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema import names
from densitypaths.forecaster.reading.schema.forecasts import Schema
from densitypaths.forecaster.reading.schema.libraries import usual_value_column
from densitypaths.forecaster.reading.schema.time_columns import named_like_times

# A column for one release: as the Philadelphia Fed names it (ROUTPUT65Q4), as ALFRED does (GDP_20200130), or a date.
_RELEASE = re.compile(
    r"(?P<series>.*?)[ _]?((?P<year>(19|20)?\d\d)(?P<part>[ :]?[QM]\d\d?)|(?P<date>\d{8}|\d{4}-\d\d(-\d\d)?))",
    re.ASCII | re.IGNORECASE,
)
# Columns that tell forecasts of one thing apart, which rightly share their outcomes.
_WHO_FORECASTS = re.compile(r"model|team|forecaster|method|scenario|source|institution|expert", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class ActualsSchema:
    """One series' rows of actuals, and what their columns mean."""

    table: Table
    date: str
    vintage: str | None  # the column of release dates
    releases: dict[str, list[str]]  # if each release has a column: the dates that its name could stand for
    candidates: list[str]  # the columns that could hold the outcomes
    chosen: str | None  # the one of those that does, if that is clear

    @property
    def may_repeat_outcomes(self) -> bool:
        """Whether the table has origins or horizons, for each of which it may repeat a date's outcome."""
        return bool(self.table.find(*names.ORIGIN, *names.HORIZON))

    def check_value_column(self) -> None:
        """Raise an error that asks for the column of outcomes, unless it is clear."""
        if not self.candidates:
            raise self.table.error(f"there is no column of outcomes; {names.columns_of(self.table)}.")
        if not self.chosen:
            choices = listed(self.candidates, quoted=True)
            raise self.table.error(
                f"say with {argument('actuals_column')} which column holds the outcomes: {choices}."
            )


def resolve_actuals(table: Table, forecasts: Table, options: Options) -> ActualsSchema:
    """Find the actuals of these forecasts. A label that all the forecasts share picks rows, or a column."""
    # A label that the forecasts have too is matched below, which copes if the actuals spell it otherwise.
    own = {column: text for column, text in options.select.items() if not forecasts.find(column)}
    if not len(rows := rows_with_labels(table, own, named_like_times(table))):
        raise table.error(f"no row has the labels {own}.")
    date, vintage = rows.find(*names.DATE) or names.DATE[0], rows.find(*names.VINTAGE)
    value = options.actuals_column or usual_value_column(rows)
    if value and not rows.find(value):
        raise rows.error(f"no column {value!r}; {names.columns_of(rows)}.")
    known = (date, value, vintage, rows.find(*names.VINTAGE_END))
    others = [name for name in rows.names if name not in known]
    shared = [name for name in others if forecasts.find(name)] if value or len(others) > 1 else []
    rows = _with_labels_of(forecasts, rows, shared, [date, vintage] if vintage else [date])

    candidates = [value] if value else [name for name in others if name not in shared]
    if len(candidates) > 1:
        candidates = [name for name in candidates if rows.holds_numbers(name)] or candidates
    named = candidates
    if len(candidates) > 1:
        labels = _possible_series_names(forecasts)
        named = [name for name in candidates if any(same_label(name, label) for label in labels)]
    releases = {} if vintage else _release_columns(candidates)
    return ActualsSchema(rows, date, vintage, releases, candidates, named[0] if len(named) == 1 else None)


def own_actuals(forecasts: Schema, table: Table) -> ActualsSchema | None:
    """Return the outcomes that these rows of forecasts carry, with one row for each date, or None."""
    date, observed = forecasts.times.target, forecasts.observed
    if not (date and observed and table.holds_numbers(observed)):
        return None
    outcomes = pd.DataFrame({"date": table.labels(date)[0], "value": table.numbers(observed, missing=True)})
    distinct = outcomes.dropna().drop_duplicates()
    if (revised := distinct["date"].duplicated()).any():
        row = int(revised.idxmax())
        warn(
            f"{table.place(row)}: {table.cell(date, row)} has another outcome on an earlier row, so the forecasts' own "
            f"outcomes are not used. Give them with {argument('actuals')}.",
            code="own-outcomes-differ",
        )
        return None
    return ActualsSchema(
        table.only([date, observed]).take(distinct.index), date, None, {}, [observed], observed
    )


def would_share_actuals(actuals: Table, column: str, labels: list[str], options: Options) -> bool:
    """Return whether one column of outcomes would wrongly serve all these labels, as for places but not for models."""
    if len(labels) < 2 or actuals.find(column) or _WHO_FORECASTS.search(column):
        return False
    named = {name for name in actuals.names if any(same_label(name, label) for label in labels)}
    return bool(options.actuals_column) or len(named) < 2


def _with_labels_of(forecasts: Table, table: Table, shared: list[str], times: list[str]) -> Table:
    """Return the rows with the forecasts' one label in each shared column, which may mean another thing in each."""
    labels = {name: forecasts.labels(name)[1] for name in shared}
    unmatched = {}
    for name, texts in labels.items():
        if len(texts) > 1:
            continue
        if len(part := rows_with_labels(table, {name: texts[0]}, named_like_times(table))):
            table = part
        else:
            unmatched[name] = texts[0]
    for name, wanted in unmatched.items():
        here = listed(table.labels(name)[1], quoted=True)
        mismatch = f"{table.source}: the forecasts' {name} is {wanted[:40]!r}, but here it is {here}."
        if table.tells_apart(name, times):
            raise InputError(f"{mismatch} Spell the label alike in both, or keep one series here.")
        warn(mismatch, code="labels-differ")
    return table


def _release_columns(candidates: list[str]) -> dict[str, list[str]]:
    """Return the columns that are releases of one series, if most are, with the dates that each could stand for."""
    matches = {name: match for name in candidates if (match := _RELEASE.fullmatch(name.strip()))}
    series = {match["series"] for match in matches.values()}
    if len(matches) < 2 or 2 * len(matches) <= len(candidates) or len(series) > 1:
        return {}

    def dates(match: re.Match[str]) -> list[str]:
        if match["date"]:
            return [match["date"]]
        centuries = ("19", "20") if len(match["year"]) == 2 else ("",)
        return [f"{century}{match['year']}{match['part']}" for century in centuries]

    return {name: dates(match) for name, match in matches.items()}


def _possible_series_names(forecasts: Table) -> list[str]:
    """Return the texts that may name the series. Horizon 1, or a mean of 1, must not pick the outcomes of area 01."""
    measures = set(map(forecasts.find, (*names.HORIZON, *names.ORIGIN, *names.DATE, "mean", "sd")))
    labels = []
    for name in forecasts.unique_names:
        first = forecasts.cell(name, 0)
        if not is_number(first) or (name not in measures and len(forecasts.labels(name)[1]) == 1):
            labels.append(first)
    return labels
