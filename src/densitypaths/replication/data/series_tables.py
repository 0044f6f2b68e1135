"""Read the two tables in config/ that list the series of the FRED-MD pairs and of Inflation-at-Risk."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from densitypaths.files.opening import Table, read_table

GROUPS = {
    1: "Income, output, sales and capacity utilisation",
    2: "Employment and unemployment",
    3: "Inventories and orders",
    4: "Interest rates and asset prices",
    5: "Prices, wages and money",
}


class FredMdSeries(NamedTuple):
    """A row of config/fred_md_groups.csv."""

    name: str
    code: int  # McCracken and Ng's transformation code
    group: int | None
    excluded: str  # the paper's reason for leaving the series out, if it does
    former_name: str
    optional: bool  # the archived vintages have lost the series, so a file without it is still complete


class Predictor(NamedTuple):
    """A row of config/inflation_predictors.csv."""

    name: str  # the series' ID on FRED
    code: int  # the paper's transformation: 1 level, 4 log, 5 year-on-year log rate
    fred_md_column: str  # empty if FRED-MD does not have the series
    description: str


def read_fred_md_series(path: Path | str) -> list[FredMdSeries]:
    """Read and check the table of FRED-MD's series."""
    table = read_table(Path(path))
    names, codes = _series_names(table), _codes(table, allowed=("1", "2", "3", "4", "5", "6", "7"))
    groups, exclusions, former_names = table.text("group"), table.text("excluded"), table.text("former_name")
    optional = table.text("optional") if table.find("optional") else [""] * len(names)
    series = []
    for row, name in enumerate(names):
        if not exclusions[row] and groups[row] not in map(str, GROUPS):
            raise table.error("a series needs a group from 1 to 5, or a reason to be excluded.", row)
        group = None if exclusions[row] else int(groups[row])
        series.append(
            FredMdSeries(name, codes[row], group, exclusions[row], former_names[row], bool(optional[row]))
        )
    return series


def read_inflation_predictors(path: Path | str) -> list[Predictor]:
    """Read and check the table of Inflation-at-Risk's predictors, and return them in the file's order."""
    table = read_table(Path(path))
    names, codes = _series_names(table), _codes(table, allowed=("1", "4", "5"))
    rows = zip(names, codes, table.text("fred_md_column"), table.text("description"), strict=True)
    return [Predictor(*row) for row in rows]


def table_sha256(table: Sequence[FredMdSeries | Predictor]) -> str:
    """Hash the parts of a table that can change a result: the series, and how each is found and transformed."""
    rows = [
        (series.name, series.code, series.group, series.former_name, series.optional)
        if isinstance(series, FredMdSeries)
        else (series.name, series.code, series.fred_md_column)
        for series in table
    ]
    return hashlib.sha256(json.dumps(sorted(rows)).encode()).hexdigest()


def _series_names(table: Table) -> list[str]:
    names = list(table.text("series"))
    for row, name in enumerate(names):
        if not name or name in names[:row]:
            raise table.error(f"the series name {name!r} is empty or repeated.", row)
    return names


def _codes(table: Table, allowed: tuple[str, ...]) -> list[int]:
    codes = table.text("code")
    for row, code in enumerate(codes):
        if code not in allowed:
            raise table.error(f"the code must be one of {', '.join(allowed)}, not {code!r}.", row)
    return [int(code) for code in codes]
