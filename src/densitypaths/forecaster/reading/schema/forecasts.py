"""The schema of one series' forecasts: the role of each column, and the layout of the densities."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import listed, warn
from densitypaths.files.grid import column_key
from densitypaths.files.table import Table
from densitypaths.forecaster.findings import DecidedBy
from densitypaths.forecaster.reading.loading.window import rows_in_window
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings, Problems, unless_faulty
from densitypaths.forecaster.reading.schema import names, roles
from densitypaths.forecaster.reading.schema.layouts import Layout, draws, find_layout
from densitypaths.forecaster.reading.schema.layouts.base import has_spread
from densitypaths.forecaster.reading.schema.time_columns import (
    TimeColumns,
    check_time_columns,
    find_time_columns,
    holds_dates,
    holds_years_of_origins,
    horizon_columns,
    origin_or_vintage,
)


@dataclass(frozen=True, eq=False)
class Schema:
    """One series' rows, and what their columns mean. Later stages take every column from here."""

    table: Table
    in_window: np.ndarray  # False for the rows that `since` and `until` plainly leave out
    times: TimeColumns
    layout: Layout
    observed: str | None  # the outcome on the row of its forecast
    unused: list[str]
    is_dated: bool  # whether the columns of time passed their check
    has_densities: bool  # whether the columns of the layout passed theirs

    def other_date_columns(self) -> list[str]:
        """Return the columns of dates that have no certain role."""
        candidates = {*self.unused, self.times.vintage} - {self.layout.point_column}
        dated = self.times.target or self.times.origin or self.times.vintage
        return [
            name
            for name in self.table.unique_names
            if name in candidates
            and (holds_dates(self.table, name) or holds_years_of_origins(self.table, name, dated))
        ]

    def series_name(self, options: Options) -> str:
        """Return the selected labels, or else the only label in a column `series`."""
        own = self.table.labels("series")[1] if self.table.find("series") else []
        return " / ".join(options.select.values()) or (own[0] if len(own) == 1 else "")


def resolve_schema(table: Table, options: Options, problems: Problems) -> Schema:
    """Decide the role of each column, from the rows in the window. What is missing is added to `problems`."""
    in_window = rows_in_window(table, origin_or_vintage(table), options)
    rows = table.take(in_window)
    times, layout = find_time_columns(rows), find_layout(rows)
    is_dated = problems.passes(check_time_columns, rows, times)
    # If the horizons are columns, they hold the densities too, and that is one problem.
    has_densities = bool(is_dated or not horizon_columns(rows)) and problems.passes(layout.check, rows)
    if has_densities and (idle := roles.without_effect(rows, options.columns, layout)):
        warn(
            f"{table.source}: {argument('columns')} has no effect for {listed(idle, quoted=True)}, "
            "since other columns describe the densities. Remove those to use these.",
            code="role-without-effect",
        )
    observed = table.find(names.OBSERVED)
    used = {*times.present, *layout.columns, layout.type_column, observed}
    unused = [name for name in table.names if name not in used]
    if is_dated and isinstance(layout, draws.LongDraws):
        table, merged = draws.with_one_numbering(table, layout.columns[0], times.present, unused)
        unused = [name for name in unused if name not in merged]
    return Schema(table, in_window, times, layout, observed, unused, is_dated, has_densities)


def dates_with_spread(table: Table, by: Sequence[str]) -> frozenset[str]:
    """Return the dates for which any series has a forecast with a spread, in a table of several without origins."""
    if table.find(*names.ORIGIN, *names.HORIZON) or not (date := find_time_columns(table).target):
        return frozenset()
    # A fault is reported for its own series.
    ranges = unless_faulty(find_layout(table).value_range, table)
    if ranges is None:
        return frozenset()
    return frozenset(table.text(date)[has_spread(*ranges, table.combinations([*by, date]))])


def record_columns(
    schema: Schema, times: TimeColumns, actuals: Table | None, options: Options, findings: Findings
) -> None:
    """Record the role of each column. `times` are the columns of time as the dates have settled them."""
    table, layout = schema.table, schema.layout

    def in_role(role: str, name: str) -> str:
        written = table.as_written(name)
        return written if column_key(written) == column_key(role) else f"{role} in {written}"

    others = {
        "origin": times.origin,
        "horizon": times.horizon,
        "target date": times.target,
        "observed": schema.observed,
    }
    parts = [in_role(role, name) for role, name in others.items() if name]
    densities = f"{layout.description} in {listed(map(table.as_written, layout.columns), 4)}"
    decided_by = DecidedBy.USER if options.columns else DecidedBy.DATA
    findings.add("Columns", f"{', '.join(parts)}; {densities}", decided_by, argument("columns"))
    labels = (*options.select, *options.by, *names.PREFIX_LABELS, *(actuals.names if actuals else ()))
    used = {*map(table.find, labels), *layout.series_columns, layout.point_column, times.origin}
    unused = [name for name in (*schema.unused, schema.times.vintage) if name and name not in used]
    if unused:
        findings.add("Unused", listed(map(table.as_written, unused), 8))
    for remark in table.remarks:
        findings.add("Notes", remark)
