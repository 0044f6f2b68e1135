import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from densitypaths.errors import DensityPathsWarning, InputError
from densitypaths.files import opening, workbooks
from densitypaths.files.opening import read_table

CLEAN = "date,location,value\n2008Q1,06,1.5\n2008Q2,06,-1234.25\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "clean": CLEAN.encode(),
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "windows": CLEAN.replace("\n", "\r\n").encode(),
    "old mac": CLEAN.replace("\n", "\r").encode(),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "decimal commas": EUROPEAN.encode(),
    "sep line": f"sep=;\n{EUROPEAN}".encode(),
    "grouped by points": EUROPEAN.replace("1234", "1.234").encode(),
    "grouped by no-break spaces": EUROPEAN.replace("1234", "1\xa0234").encode("cp1252"),
    "grouped by commas": CLEAN.replace("-1234.25", '"-1,234.25"').encode(),
    "unicode minus": CLEAN.replace("-", "\N{MINUS SIGN}").encode(),
    "spaces": CLEAN.replace(",", " ,\xa0").encode(),
    "space before quotes": CLEAN.replace(",06", ', "06"').encode(),
    "empty rows and columns": CLEAN.replace("\n", ",,\n\n,,,,\n").encode(),
    "title": f"Forecasts, spring; draft\n\n{CLEAN}".encode(),
    "upper case": CLEAN.upper().encode(),
}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_read_alike(form):
    table = read_table(SAVED[form], is_header=lambda keys: "value" in keys)
    assert [name.lower() for name in table.names] == ["date", "location", "value"]
    assert list(table.text("location")) == ["06", "06"]
    assert list(table.numbers("Value")) == [1.5, -1234.25]


def test_frames_and_parquet_keep_text_floats_and_a_date_index():
    index = pd.date_range("2008-01-01", periods=2, name="date")
    frame = pd.DataFrame({"location": ["06", None], "value": [0.1 + 0.2, np.nan]}, index)
    for source in (frame, frame.to_parquet()):
        table = read_table(source)
        assert list(table.text("date")) == ["2008-01-01", "2008-01-02"]
        assert list(table.text("location")) == ["06", ""]
        np.testing.assert_array_equal(table.numbers("value", missing=True), frame["value"])


def test_workbook_sheets_and_cell_types():
    rows = [["Title"], [], ["date", "value"], [datetime.date(2008, 1, 1), 1.234], ["2008-04-01", "2,5"]]
    table = read_table(workbook(Notes=[["Read me"]], Data=rows))
    assert list(table.lines) == [4, 5]
    assert list(table.text("date")) == ["2008-01-01", "2008-04-01"]
    assert list(table.numbers("value")) == [1.234, 2.5]
    two = workbook(Mean=rows, Mode=[["date", "value"], ["2008", 7]])
    assert list(read_table(two, sheet="mode").numbers("value")) == [7]
    with pytest.raises(InputError, match="Mean, Mode each hold a table"):
        read_table(two)
    with pytest.raises(InputError, match="no sheet 'Median'"):
        read_table(two, sheet="Median")


def test_a_guessed_code_page_is_reported():
    content = "city,value\nZürich,1\n".encode("cp1252")
    with pytest.warns(DensityPathsWarning, match="cp1252"):
        assert read_table(content).text("city")[0] == "Zürich"
    assert read_table("a,b\nщи,1".encode("cp1251"), encoding="cp1251").text("a")[0] == "щи"


@pytest.mark.parametrize(
    ("text", "decimal", "expected"),
    [
        ("a,b\nx,1.234", None, 1.234),
        ("a;b\nx;1.234\ny;0.5", None, 1.234),
        ("a;b\nx;1.234\ny;0,5", None, 1234),
        ("a;b\n0,5;1,234", None, 1.234),
        ('a,b\n0.5,"1,234"', None, 1234),
        ("a;b\nx;1.234", ",", 1234),
        ("a;b\nx;1.234", ".", 1.234),
    ],
)
def test_the_table_or_the_caller_settles_the_decimal_mark(text, decimal, expected):
    assert read_table(text.encode(), decimal=decimal).numbers("b")[0] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a;b\nx;7\ny;1.234", "f.csv, row 3: b '1.234' may be a fraction or thousands"),
        ('a,b\nx,"1,234"', "row 2: b '1,234' may be a fraction"),
        ("Title\n\na,b\n\nx,1\ny,one", "row 6: b 'one' is not a number"),
        ('a,b\n"two\nlines",1\ny,1 2', "row 4: b '1 2' is not a number"),
        ("a,b\nx,", "row 2: b is missing"),
        ("a,b\nx,inf", "row 2: b 'inf' is not finite"),
        ("a,b\nx,1,5", "row 2: more cells than the header's 2"),
        ('a,b\nx,1\ny,"2\nz,3', "row 3: a quote is opened"),
        ('a,b\nx,1\ny,"2', "row 3: a quote is opened"),
        ("a,b,B\nx,1,2", "2 columns are called 'b'"),
        ("a,c\nx,1", "no column 'b'; the columns are a, c"),
        ("a,b\n", "no rows under the header"),
        ("", "the file is empty"),
        ("<!DOCTYPE html><p>a,b\n1,2", "a web page"),
    ],
)
def test_errors_name_file_row_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_table(text.encode(), name="f.csv").numbers("b")


def test_missing_and_infinite_values_on_request():
    table = read_table(b"a,b\n1,.\n2,NA\n3,#N/A\n4,\n5,-Inf")
    np.testing.assert_array_equal(table.numbers("b", missing=True, infinite=True), [np.nan] * 4 + [-np.inf])


def test_chosen_rows_keep_their_line_numbers():
    table = read_table(b"Output Type,b\nmean,1\n\nquantile,2", name="f.csv")
    assert table.find("kind", "output_type") == "Output Type"
    chosen = table.take(table.text("output-type") == "quantile")
    assert str(chosen.error("wrong.", 0)) == "f.csv, row 4: wrong."


def test_size_limits_and_unreadable_paths(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(opening.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit"):
        read_table(tmp_path / "big.csv")
    with pytest.raises(InputError, match="cannot be read"):
        read_table(tmp_path / "absent.csv")


def test_a_workbook_is_measured_unzipped(monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_WORKBOOK_BYTES", 1_000_000)
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(2_000_000))
    with pytest.raises(InputError, match="unzips to 2 MB"):
        read_table(content.getvalue())
