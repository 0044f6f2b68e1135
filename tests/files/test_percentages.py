"""A cell that shows 3.0% is 3.0, as the package's rates are in per cent."""

import io

import openpyxl
import pytest

import densitypaths as dp
from densitypaths.files.opening import read_table

pytestmark = pytest.mark.filterwarnings("error::densitypaths.DensityPathsWarning")


def workbook(rows, number_format):
    """Return a workbook in which every float has this format."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for row in book.active.rows:
        for cell in row:
            if isinstance(cell.value, float):
                cell.number_format = number_format
    book.save(content := io.BytesIO())
    return content.getvalue()


RATES = [["when", "rate"], ["2030Q1", 0.07], ["2030Q2", -0.01125], ["2030Q3", 1.0], ["Source: us"]]


@pytest.mark.parametrize(
    "content",
    [
        *(workbook(RATES, form) for form in ("0%", "0.00%", "0.0%;[Red]-0.0%", '0.0% "a year"')),
        b"when,rate\n2030Q1,7%\n2030Q2,-1.125%\n2030Q3,100.0%\nSource: us\n",
        "when;rate\n2030Q1;7,0 %\n2030Q2;-1,125\N{NO-BREAK SPACE}%\n2030Q3;100 %\n".encode(),
    ],
    ids=["built in", "two decimals", "two sections", "with words", "CSV", "European CSV"],
)
def test_percentages_are_read_as_shown(content):
    table = read_table(content, is_header=lambda keys: "date" in keys, dated=True)
    assert table.holds_numbers("rate")
    with pytest.warns(dp.DensityPathsWarning, match="3.0% is 3.0"):
        assert table.numbers("rate").tolist() == [7, -1.125, 100]
    assert table.probabilities("rate") == pytest.approx([0.07, -0.01125, 1])


@pytest.mark.parametrize("number_format", ['0.0"%"', r"0.0\%", "0.0_%", "General"])
def test_a_percent_sign_that_is_only_a_label_does_not_scale(number_format):
    assert read_table(workbook(RATES, number_format), dated=True).numbers("rate").tolist() == [
        0.07,
        -0.01125,
        1,
    ]


def test_a_table_without_dates_such_as_a_matrix_keeps_its_fractions():
    assert read_table(workbook([["h1", "h2"], [1.0, 0.8], [0.8, 1.0]], "0%")).numbers("h1").tolist() == [
        1,
        0.8,
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [["date", 0.05, 0.5, 0.95], ["2031Q1", 0.015, 0.03, 0.045]],
        [
            ["date", "quantile", "value"],
            ["2031Q1", 0.05, 0.015],
            ["2031Q1", 0.5, 0.03],
            ["2031Q1", 0.95, 0.045],
        ],
        [["quantile", "2031Q1", "2031Q2"], [0.05, 0.015, 0.015], [0.5, 0.03, 0.03], [0.95, 0.045, 0.045]],
    ],
    ids=["wide", "long", "periods across"],
)
def test_a_fan_chart_in_percent_cells(rows, tmp_path):
    (path := tmp_path / "fan.xlsx").write_bytes(workbook(rows, "0.0%"))
    with pytest.warns(dp.DensityPathsWarning, match="3.0% is 3.0"):
        history = dp.read_history(path)
    assert history.marginals.quantiles([0.05, 0.5, 0.95])[0, 0] == pytest.approx([1.5, 3, 4.5])


def test_probabilities_in_percent_cells_are_fractions(tmp_path):
    rows = [["date", "lower", "upper", "probability"], ["2031Q1", 0, 1, 0.25], ["2031Q1", 1, 2, 0.75]]
    (path := tmp_path / "bins.xlsx").write_bytes(workbook(rows, "0%"))
    assert dp.read_history(path).marginals.cdf(1).item() == pytest.approx(0.25)
