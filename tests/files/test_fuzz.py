"""Any input gives a result or an InputError."""

import io
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from densitypaths.errors import InputError
from densitypaths.files.dates import read_periods
from densitypaths.files.opening import read_table

pytestmark = pytest.mark.filterwarnings("ignore::densitypaths.errors.DensityPathsWarning")
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=80)

PIECES = [*"0129,.;\t\n\r\"' -+/:eQM\xa0\N{MINUS SIGN}é", "2008", "31", "234", "Jan", "inf", "sep=", "a,b\n"]
jumble = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)
dates = st.builds(
    format,
    st.dates(),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%b %Y", "%Y", "%Y%m", "%YQ1"]),
)
FRAME = pd.DataFrame({"date": ["2008Q1", "2008Q2"], "value": [1.5, 2.0]})
FRAME.to_excel(WORKBOOK := io.BytesIO(), index=False)


def read_everything(source, **options):
    with suppress(InputError):
        table = read_table(source)
        for name in table.names:
            with suppress(InputError):
                assert len(table.numbers(name, missing=True)) == len(table)
            with suppress(InputError):
                assert not read_periods(table, name, **options).hasnans


@seeded
@given(
    st.sampled_from([b"", b"a,b\n", b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe"]), st.binary()
)
def test_bytes(start, rest):
    read_everything(start + rest)


@seeded
@given(st.sampled_from(["", "a,b\n", "a;b\n"]), jumble, st.sampled_from(["utf-8", "utf-16", "cp1252"]))
def test_text(header, text, encoding):
    read_everything((header + text).encode(encoding, errors="replace"))


@seeded
@given(
    st.lists(dates | jumble | st.text() | st.floats() | st.integers() | st.none(), min_size=1, max_size=3),
    st.sampled_from([None, "weekly", "monthly", "quarterly"]),
)
def test_cells(cells, frequency):
    read_everything(pd.DataFrame({"a": cells}), frequency=frequency)


@seeded
@given(st.sampled_from([WORKBOOK.getvalue(), FRAME.to_parquet()]), st.floats(0, 1), st.binary(max_size=4))
def test_damaged_binary_files(content, place, damage):
    start = int(place * len(content))
    read_everything(content[:start] + damage + content[start + len(damage) :])


@seeded
@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["{!r}", "{:,.2f}"]), st.booleans())
def test_numbers_come_back_exactly(number, form, european):
    text = form.format(number)
    written = text.translate(str.maketrans(".,", ",.")) if european else text
    table = read_table(f"a;b\n{'0,5' if european else '0.5'};{written}".encode())
    assert table.numbers("b")[0] == float(text.replace(",", ""))
