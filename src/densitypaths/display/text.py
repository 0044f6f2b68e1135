"""Lay out plain text for a terminal."""

from collections.abc import Iterable

_LABEL_WIDTH = 12  # at least, so that separate blocks line up with each other


def aligned(rows: Iterable[tuple[str, str]]) -> list[str]:
    """Return a line for each (label, text), with the texts in one column. An empty label continues the one above."""
    rows = list(rows)
    width = max([_LABEL_WIDTH, *(len(label) for label, _ in rows)])
    return [f"{label:<{width}} {text}" for label, text in rows]


def under_label(label: str, texts: Iterable[str]) -> list[tuple[str, str]]:
    """Return rows for `aligned` in which only the first text carries the label."""
    return [("" if position else label, text) for position, text in enumerate(texts)]
