"""The replication's page, with the verdicts and each figure's origin; and the page of the extensions."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from densitypaths.display import pages
from densitypaths.replication.audit.claims import tally
from densitypaths.replication.data.provenance import caveat


def render(results: Path, exhibits: Sequence[Mapping[str, Any]], further: Mapping[str, str]) -> str:
    """`further` maps a heading to a table under `results` that no figure shows."""
    claims = pd.read_csv(results / "claims.csv", dtype=str, keep_default_na=False)
    figures = [
        {
            **exhibit,
            "image": Path(exhibit["png"]).read_bytes(),
            "tables": [_table(Path(path), results) for path in exhibit["tables"]],
            "data": " ".join(map(_vintage, exhibit["provenance"])) or "None: simulated or in closed form.",
        }
        for exhibit in exhibits
    ]
    return pages.render(
        __package__,
        "replication.html",
        claims=claims.to_dict("records"),
        tally=tally(claims),
        figures=figures,
        changed=sorted({key for exhibit in exhibits for key in exhibit["changed"]}),
        caveat=caveat(pd.read_csv(results / "data" / "provenance.csv")),
        further={title: _table(results / f"{name}.csv", results) for title, name in further.items()},
        run=json.loads((results / "run.json").read_text(encoding="utf-8")),
    )


def render_extensions(folder: Path, figure: Path, caption: str, changed: Sequence[str]) -> str:
    tables = [_table(folder / name, folder.parent) for name in ("auto.csv", "estimators.csv")]
    return pages.render(
        "densitypaths.replication.extensions",
        "extensions.html",
        image=figure.read_bytes(),
        caption=caption,
        changed=changed,
        goals=tables[0]["rows"],
        tables=tables,
    )


def _table(path: Path, results: Path) -> dict[str, Any]:
    return {"name": path.relative_to(results).as_posix(), "rows": pd.read_csv(path, dtype={"lags": str})}


def _vintage(path: str) -> str:
    provenance = pd.read_csv(path)
    inputs = provenance.loc[provenance["status"] == "used", ["file", "vintage", "source"]].drop_duplicates()
    named = "; ".join(f"{row.file} ({row.vintage}, {row.source})" for row in inputs.itertuples())
    return f"{named}. {caveat(provenance)}"
