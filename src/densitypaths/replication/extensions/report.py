"""The HTML page that presents the extensions."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from densitypaths.display import pages


def render_extensions(folder: Path, figure: Path, caption: str, changed: Sequence[str]) -> str:
    """Return the page for the tables in `folder`. `changed` names the settings that are not the default ones."""
    tables = {name: pd.read_csv(folder / name) for name in ("auto.csv", "estimators.csv", "coverage.csv")}
    return pages.render(
        "densitypaths.replication.extensions",
        "extensions.html",
        image=figure.read_bytes(),
        caption=caption,
        changed=changed,
        auto=tables["auto.csv"],
        coverage=tables["coverage.csv"],
        tables=[{"name": f"{folder.name}/{name}", "rows": rows} for name, rows in tables.items()],
    )
