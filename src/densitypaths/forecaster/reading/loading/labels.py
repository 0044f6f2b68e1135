"""Choose a series by its labels."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed
from densitypaths.files.table import Table

_WHOLE_NUMBER = re.compile(r"0*(\d+)(\.0+)?")


def rows_with_labels(table: Table, select: Mapping[str, str], time_columns: Sequence[str]) -> Table:
    """Return the rows with these labels. A label whose column the table lacks is ignored."""
    present = {column: wanted for column, wanted in select.items() if table.find(column)}
    for column, wanted in present.items():
        codes, texts = table.labels(column)
        table = table.take(np.array([same_label(text, wanted) for text in texts], bool)[codes])
    for column, wanted in present.items():
        table = _with_one_spelling(table, column, wanted, time_columns)
    return table


def same_label(one: str, other: str) -> bool:
    """Compare labels without regard to case. Spreadsheets turn 06 into 6, and data frames turn it into 6.0."""
    first, second = _WHOLE_NUMBER.fullmatch(one), _WHOLE_NUMBER.fullmatch(other)
    return first[1] == second[1] if first and second else one.casefold() == other.casefold()


def how_to_choose(columns: Sequence[str], by: Sequence[str]) -> str:
    """Return the advice for a table whose series differ in `columns`, although it is already split `by` others."""
    choose_one = argument("select", dict.fromkeys(columns, ...))
    return f"Choose one with {choose_one}, or run each with {argument('by', [*by, *columns])}."


def no_such_labels_error(table: Table, select: Mapping[str, str]) -> InputError:
    """Return the error for labels that no row has, with the labels that the table does have."""
    wanted = " and ".join(f"{column} {text!r}" for column, text in select.items())
    for column, text in select.items():
        present = table.labels(column)[1] if table.find(column) else [text]
        if not any(same_label(label, text) for label in present):
            return table.error(
                f"no row has {wanted}. Among the labels of {column} are {listed(present, quoted=True)}."
            )
    return table.error(f"no row has {wanted}.")


def _with_one_spelling(table: Table, column: str, wanted: str, time_columns: Sequence[str]) -> Table:
    """Treat spellings such as North and north as one series, unless both have a row for the same time."""
    codes, spellings = table.labels(column)
    if len(spellings) < 2:
        return table
    if not table.tells_apart(column, time_columns):
        return table.with_label(column, wanted if wanted in spellings else spellings[0])
    if wanted not in spellings:
        raise table.error(
            f"{column} {wanted!r} could be any of {listed(spellings, quoted=True)}. "
            f"Spell it exactly, as in {argument('select', {column: spellings[0]})}."
        )
    return table.take(codes == spellings.index(wanted))
