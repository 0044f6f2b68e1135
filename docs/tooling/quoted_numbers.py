"""Numbers that the pages quote from reference/. The build checks them, and running this file rewrites them.

Such a number is a link to its table, with a title that says which value it is:

    [1.9%](../reference/growth_at_risk/summary.csv "100*(1-ratio) where variant=baseline, score=qwcrps")
"""

import re
import sys
from pathlib import Path

import pandas as pd
from sphinx.application import Sphinx
from sphinx.util import logging

logger = logging.getLogger(__name__)

TARGET = r'(?P<table>[^\s()]*reference/\S+\.csv)\s+"(?P<title>[^"]+)"'
DEFINITION = re.compile(rf"^\[(?P<label>[^\]]+)\]:\s+{TARGET}", re.MULTILINE)
LINK = re.compile(rf"\[(?P<text>[^\[\]]+)\](?:\({TARGET}\)|\[(?P<label>[^\]]+)\])")
MINUS = "\N{MINUS SIGN}"
NUMBER = re.compile(rf"(?P<sign>[-+{MINUS}]?)\d+(?P<thousands>(,\d{{3}})*)(\.(?P<decimals>\d+))?")


class BadQuote(Exception):
    """A link's title names no single number, or its text shows none."""


def value_of(table: Path, title: str) -> float:
    expression, _, conditions = " ".join(title.split()).partition(" where ")
    try:
        rows = pd.read_csv(table)
        for condition in filter(None, re.split(r",\s*(?=\w+\s*=)", conditions)):
            column, wanted = (part.strip() for part in condition.split("=", 1))
            is_number = pd.api.types.is_any_real_numeric_dtype(rows[column])
            rows = rows[rows[column] == float(wanted) if is_number else rows[column].astype(str) == wanted]
        values = pd.Series(rows.eval(expression, engine="python"), dtype=float)
    except (OSError, KeyError, NameError, SyntaxError, TypeError, ValueError, AttributeError) as error:
        raise BadQuote(f'{table.name} has no "{title}" ({type(error).__name__}: {error})') from None
    if len(values) != 1 or values.isna().any():
        raise BadQuote(f'"{title}" gives {values.count()} numbers of {table.name}, where one is needed')
    return values.item()


def in_style_of(text: str, value: float) -> str:
    """The text with its number replaced, to the same digits."""
    number = NUMBER.search(text)
    if number is None:
        raise BadQuote(f"the link's text {text!r} has no number")
    sign, comma = "+" * (number["sign"] == "+"), "," * bool(number["thousands"])
    written = f"{value:{sign}z{comma}.{len(number['decimals'] or '')}f}"
    return text.replace(number[0], written.replace("-", MINUS) if number["sign"] == MINUS else written, 1)


def refreshed(text: str, folder: Path) -> tuple[str, list[str]]:
    """A page with today's numbers, and what was out of date. `folder` holds the page."""
    definitions = {found["label"].lower(): found for found in DEFINITION.finditer(text)}
    changes = []

    def refresh(link: re.Match) -> str:
        target = definitions.get(link["label"].lower()) if link["label"] else link
        if target is None:
            return link[0]
        current = in_style_of(link["text"], value_of(folder / target["table"], target["title"]))
        if current != link["text"]:
            changes.append(f'{link["text"]} is now {current} ("{target["title"]}")')
        return link[0].replace(link["text"], current, 1)

    return LINK.sub(refresh, text), changes


def check_page(app: Sphinx, name: str, source: list[str]) -> None:
    try:
        for change in refreshed(source[0], Path(app.srcdir, name).parent)[1]:
            logger.warning("%s; run python docs/tooling/quoted_numbers.py", change, location=name)
    except BadQuote as error:
        logger.warning("%s", error, location=name)


def setup(app: Sphinx) -> None:
    app.connect("source-read", check_page)


def main() -> None:
    root = Path(__file__).parents[2]
    for page in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
        try:
            text, changes = refreshed(page.read_text(encoding="utf-8"), page.parent)
        except BadQuote as error:
            sys.exit(f"{page.name}: {error}")
        if changes:
            page.write_text(text, encoding="utf-8", newline="\n")
            print("\n".join(f"{page.name}: {change}" for change in changes))


if __name__ == "__main__":
    main()
