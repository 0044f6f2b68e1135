"""Choose a series by its labels."""

import re
from collections.abc import Mapping

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import listed
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns

_WHOLE_NUMBER = re.compile(r"0*(\d+)(\.0+)?")


def selected(table: Table, select: Mapping[str, str]) -> Table:
    """The rows with these labels, in whichever of the columns the table has."""
    present = {column: wanted for column, wanted in select.items() if table.find(column)}
    for column, wanted in present.items():
        codes, texts = table.labels(column)
        table = table.take(np.array([same_label(text, wanted) for text in texts], bool)[codes])
    for column, wanted in present.items():
        table = _one_spelling(table, column, wanted)
    return table


def same_label(one: str, other: str) -> bool:
    """Spreadsheets turn 06 into 6, and data frames turn it into 6.0."""
    first, second = _WHOLE_NUMBER.fullmatch(one), _WHOLE_NUMBER.fullmatch(other)
    return first[1] == second[1] if first and second else one.casefold() == other.casefold()


def how_to_choose(column: str) -> str:
    return (
        f"Choose one with {argument('select', {column: ...})}, or run each with {argument('by', [column])}."
    )


def _one_spelling(table: Table, column: str, wanted: str) -> Table:
    """Spellings such as North and north are one series, unless both have a row for the same time."""
    codes, spellings = table.labels(column)
    if len(spellings) < 2:
        return table
    names = (table.find(*role) for role in (columns.ORIGIN, columns.HORIZON, columns.DATE))
    times = [name for name in names if name]
    if table.combinations([*times, column]).max() == table.combinations(times).max():
        return table.with_label(column, wanted if wanted in spellings else spellings[0])
    if wanted not in spellings:
        raise table.error(
            f"{column} {wanted!r} could be any of {listed(spellings, quoted=True)}. "
            f"Spell it exactly, as in {argument('select', {column: spellings[0]})}."
        )
    return table.take(codes == spellings.index(wanted))
