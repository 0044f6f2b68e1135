"""Tables that hold several series side by side, each in columns that begin with its name."""

import re
from collections import defaultdict

from densitypaths.files.table import Table, stack_tables

Prefixes = dict[str, dict[str, str]]  # for each prefix, its columns and their names without it


def find_prefixes(table: Table, ending: str) -> Prefixes:
    """`ending` is a pattern for the part of a name that follows the prefix and a separator."""
    found: Prefixes = defaultdict(dict)
    pattern = re.compile(rf"(.+?)[-_ .]({ending})", re.IGNORECASE)
    for name in table.names:
        if match := pattern.fullmatch(name):
            found[match[1]][name] = match[2]
    return dict(found)


def one_below_another(table: Table, prefixes: Prefixes, label: str) -> Table | None:
    """Each prefix becomes a label on its own copy of the rows, which keeps the column of that very name too."""
    if not prefixes:
        return None
    label = "prefix" if table.find(label) else label
    common = table.without([*prefixes, *(name for names in prefixes.values() for name in names)]).names
    parts = []
    for prefix, names in prefixes.items():
        # A plain `median` is a point forecast that the user called so, and belongs to the series that lost its own.
        point = [prefix] if table.find(prefix) else []
        shared = [
            name for name in common if not (point and len(prefixes) > 1 and name == table.find("median"))
        ]
        parts.append(table.only([*shared, *point, *names]).renamed(names).with_label(label, prefix))
    return parts[0] if len(parts) == 1 else stack_tables(parts, table.source)
