"""The two tables of series in the config folder."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from densitypaths.files.opening import Table, read_table

SERIES_TABLES = {"fred_md": "fred_md_groups.csv", "inflation": "inflation_predictors.csv"}
GROUPS = {
    1: "Income, output, sales and capacity utilisation",
    2: "Employment and unemployment",
    3: "Inventories and orders",
    4: "Interest rates and asset prices",
    5: "Prices, wages and money",
}


class FredMdSeries(NamedTuple):
    name: str
    code: int
    group: int | None
    excluded: str  # the paper's reason for leaving it out, if it does
    former_name: str
    optional: bool  # the archived vintages have lost it, so a file without it is still complete


class Predictor(NamedTuple):
    name: str
    code: int
    fred_md_column: str
    description: str


def fred_md_series(tables: Path) -> list[FredMdSeries]:
    table = read_table(tables / SERIES_TABLES["fred_md"])
    names, codes = _names(table), _codes(table, ("1", "2", "3", "4", "5", "6", "7"))
    groups, excluded, former = (table.text(column) for column in ("group", "excluded", "former_name"))
    for row, group in enumerate(groups):
        if not excluded[row] and group not in map(str, GROUPS):
            raise table.error("a series needs a group from 1 to 5, or a reason to be excluded.", row)
    optional = (
        [bool(text) for text in table.text("optional")] if table.find("optional") else [False] * len(names)
    )
    numbers = [None if reason else int(group) for group, reason in zip(groups, excluded, strict=True)]
    return list(map(FredMdSeries, names, codes, numbers, excluded, former, optional))


def inflation_predictors(tables: Path) -> list[Predictor]:
    table = read_table(tables / SERIES_TABLES["inflation"])
    columns = table.text("fred_md_column"), table.text("description")
    return list(map(Predictor, _names(table), _codes(table, ("1", "4", "5")), *columns))


def table_sha256(listed: Sequence[FredMdSeries | Predictor]) -> str:
    """A hash of all in a table that can move a result: which series there are, and how each is found and used."""
    rows = [
        (series.name, series.code, series.group, series.former_name, series.optional)
        if isinstance(series, FredMdSeries)
        else (series.name, series.code, series.fred_md_column)
        for series in listed
    ]
    return hashlib.sha256(json.dumps(sorted(rows)).encode()).hexdigest()


def _names(table: Table) -> list[str]:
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
