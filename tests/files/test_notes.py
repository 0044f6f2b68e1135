"""Words above and below a dated table are skipped, and damaged data is not taken for them."""

import io

import pandas as pd
import pytest

from densitypaths.errors import InputError
from densitypaths.files.opening import read_table

DATA = "2030Q1,1.5\n2030Q2,2\n2030Q3,2.5\n"


def read(content):
    content = content.encode() if isinstance(content, str) else content
    return read_table(content, is_header=lambda keys: "date" in keys, dated=True)


@pytest.mark.parametrize(
    "notes",
    [
        "Source: our own",
        "\n\nNotes,\n* provisional,\n",
        "Source: the statistical office, 2031",
        "Prices are those of 2020, in euros, and adjusted for the season",
        "Last updated,2031-02-01",
        "Total,6",
        "# made by a script",
        "[1] Revised",
        ",(%)",
        "====",
        "-,-",
        "2031-02-01 14:30",
        "As of 2031-02-01",
        "01.02.2031,14:30:05",
        "14:30",
    ],
)
@pytest.mark.parametrize("date", ["date", "Quarter", ""])
def test_notes_below_the_data_are_skipped(notes, date):
    table = read(f"{date},value\n{DATA}{notes}\n")
    assert (list(table.lines), list(table.numbers("value"))) == ([2, 3, 4], [1.5, 2, 2.5])


@pytest.mark.parametrize(
    "notes", ["Last updated,2031-02-01", "Source: us,2031Q1", "2031-02-01 14:30", "Retrieved,,14:30"]
)
@pytest.mark.parametrize("first", ["2029Q4", "North"])
def test_a_note_with_a_date_in_the_column_of_dates_is_skipped(notes, first):
    data = "".join(f"{first},{row}\n" for row in DATA.split())
    assert list(read(f"first,date,value\n{data}{notes}\n").lines) == [2, 3, 4]


def test_a_download_with_a_block_of_notes_is_headed_by_its_titles():
    block = "Title,Output\nCode,ABCD\nRelease date,14-08-2031\nBase year,2020\nImportant notes,\n"
    table = read(block + DATA)
    assert (table.names, list(table.lines)) == (["Title", "Output"], [6, 7, 8])


def test_a_title_is_not_taken_for_a_header_of_unknown_names():
    assert read(f"Output, by quarter\n\nquarter,index\n{DATA}").names == ["quarter", "index"]
    assert read("Source,us\nquarter,a,b\n2030Q1,1,2\n").names == ["quarter", "a", "b"]


def test_notes_in_a_workbook():
    rows = [["Quarter", "value"], ["2030Q1", 1.5], ["2030Q2", 2], [None, None], ["Source: us", None]]
    pd.DataFrame(rows).to_excel(content := io.BytesIO(), index=False, header=False)
    assert list(read(content.getvalue()).numbers("value")) == [1.5, 2]


@pytest.mark.parametrize(
    "text",
    [
        f"date,value\n{DATA}Okt 2030,3",
        f"date,value\n{DATA}2030Q4,high",
        f"date,value\n{DATA}NaN,3",
        f"date,value\n{DATA}2030Q4,",
        f"date,value\n{DATA}2030Q",
        "date,value\n2030Q1,1\nSource: us,\n2030Q2,2\n2030Q3,3",
        "place,date,value\nNorth,2030Q1,1\nNorth,2030Q2,2\nNorth,2030Q3,3\nNorth",
        "place,date,value\nNation,2030Q1,1\n01001,2030Q1,2\n01003,2030Q1,3\nAll other places: sum,2030Q1,4",
        "year,date,value\n2029,2030Q1,1\n2029,2030Q2,2\n2029,2030Q3,3\nlater,2030Q4,4",
    ],
)
def test_a_row_that_may_be_data_is_kept(text):
    assert list(read(text).lines) == [2, 3, 4, 5]


def test_a_file_without_a_header_does_not_lose_its_first_row():
    with pytest.raises(InputError, match="found no header"):
        read(DATA)


@pytest.mark.parametrize(("label", "rows"), [("Total", 3), ("Grand total", 3), ("North", 4)])
def test_a_total_without_a_date_is_skipped(label, rows):
    data = "".join(f"North,{row}\n" for row in DATA.split())
    assert len(read(f"place,date,value\n{data}{label},,6\n")) == rows
