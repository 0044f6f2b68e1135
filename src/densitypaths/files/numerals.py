"""Recognise numbers that are written with a decimal point or comma, with or without thousands separators."""

import re

import pyarrow as pa
import pyarrow.compute as pc

MISSING_MARKERS = pa.array(
    [
        *("", ".", "..", "...", ":", "-", "--", "\N{EN DASH}", "\N{EM DASH}"),
        *("na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "nat", "nd", "null", "none"),
    ]
)
# Either a fraction or a number of thousands: 1.234 and 1,234.
FRACTION_OR_THOUSANDS = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
_ANY_NUMBER = re.compile(r"[-+\N{MINUS SIGN}]?[.,]?\d[\d.,' ]*(e[-+]?\d+)?", re.IGNORECASE)


def is_number(text: str) -> bool:
    """Return whether one cell looks like a number, under either decimal mark."""
    return bool(_ANY_NUMBER.fullmatch(text))


def is_bare_number(text: str) -> bool:
    """Like `is_number`, but false for 31.01.2030, which is more likely a date than a number of millions."""
    return is_number(text) and text.count(".") < 2


def is_quantity(text: str) -> bool:
    """Return whether one cell looks like a number or a percentage."""
    return is_number(text.removesuffix("%"))


def is_percentage(cells: pa.Array) -> pa.Array:
    return pc.ends_with(cells, "%")


def without_percent_signs(cells: pa.Array) -> pa.Array:
    """Turn 3.0% into 3.0."""
    if not pc.any(is_percentage(cells)).as_py():
        return cells
    return pc.replace_substring_regex(cells, r"(\d)[\s\p{Zs}]?%$", r"\1")


def is_missing(cells: pa.Array) -> pa.Array:
    return pc.is_in(pc.ascii_lower(cells), MISSING_MARKERS)


def without_missing(cells: pa.Array) -> pa.Array:
    """Replace each missing cell with a null."""
    return pc.if_else(is_missing(cells), pa.scalar(None, pa.string()), cells)


def tidy(cells: pa.Array) -> pa.Array:
    """Use plain minus signs, and drop percent signs and the spaces or apostrophes between groups of digits."""
    cells = without_percent_signs(cells)
    if not pc.all(pc.string_is_ascii(cells)).as_py():
        cells = pc.replace_substring_regex(cells, "^[\N{MINUS SIGN}\N{EN DASH}]", "-")
    separator = "[ '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\N{RIGHT SINGLE QUOTATION MARK}]"
    grouped = pc.match_substring_regex(cells, rf"^[+-]?\d{{1,3}}({separator}\d{{3}})+([.,]\d*)?$")
    if pc.any(grouped).as_py():
        cells = pc.if_else(grouped, pc.replace_substring_regex(cells, separator, ""), cells)
    return cells


def written_with(cells: pa.Array, mark: str) -> pa.Array:
    """Return which cells are numbers if `mark` is the decimal mark."""
    group = "," if mark == "." else "."
    digits = rf"(\d+|[1-9]\d{{0,2}}([{group}]\d{{3}})+)([{mark}]\d*)?|[{mark}]\d+"
    return pc.match_substring_regex(cells, rf"(?i)^[+-]?(({digits})(e[+-]?\d+)?|inf|infinity)$")


def marks_shown(point: pa.Array, comma: pa.Array) -> set[str]:
    """Return the decimal marks that some cell needs, given which cells can be read with each."""
    only = {".": pc.and_not(point, comma), ",": pc.and_not(comma, point)}
    return {mark for mark, cell_needs_it in only.items() if pc.any(cell_needs_it).as_py()}


def with_plain_point(cells: pa.Array, mark: str) -> pa.Array:
    """Rewrite numbers whose decimal mark is `mark` with a point, and without thousands separators."""
    if mark == ".":
        return pc.replace_substring(cells, ",", "")
    return pc.replace_substring(pc.replace_substring(cells, ".", ""), ",", ".")
