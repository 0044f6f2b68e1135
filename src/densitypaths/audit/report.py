"""One self-contained page: the verdicts, then each figure with where it came from."""

import base64
import json
from collections.abc import Mapping, Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment

from densitypaths.audit.claims import tally
from densitypaths.data.provenance import caveat

_ROWS_SHOWN = 1000


def render(results: Path, exhibits: Sequence[Mapping[str, Any]], further: Mapping[str, str]) -> str:
    """`further` maps a heading to a table under `results` that no figure shows."""
    claims = pd.read_csv(results / "claims.csv", dtype=str, keep_default_na=False)
    figures = [
        {
            **exhibit,
            "image": base64.b64encode(Path(exhibit["png"]).read_bytes()).decode(),
            "tables": [_table(Path(path), results) for path in exhibit["tables"]],
            "data": " ".join(map(_vintage, exhibit["provenance"])) or "None: simulated or in closed form.",
        }
        for exhibit in exhibits
    ]
    template = files("densitypaths.audit").joinpath("report.html").read_text(encoding="utf-8")
    return (
        Environment(autoescape=True)
        .from_string(template)
        .render(
            claims=claims.to_dict("records"),
            tally=tally(claims),
            figures=figures,
            changed=sorted({key for exhibit in exhibits for key in exhibit["changed"]}),
            caveat=caveat(pd.read_csv(results / "data" / "provenance.csv")),
            further={title: _table(results / f"{name}.csv", results) for title, name in further.items()},
            run=json.loads((results / "run.json").read_text(encoding="utf-8")),
        )
    )


def _table(path: Path, results: Path) -> dict[str, Any]:
    table = pd.read_csv(path, dtype={"lags": str})
    html = table.head(_ROWS_SHOWN).to_html(index=False, border=0, float_format="{:.4g}".format, na_rep="")
    return {
        "name": path.relative_to(results).as_posix(),
        "rows": len(table),
        "shown": _ROWS_SHOWN,
        "html": html,
    }


def _vintage(path: str) -> str:
    provenance = pd.read_csv(path)
    inputs = provenance.loc[provenance["status"] == "used", ["file", "vintage", "source"]].drop_duplicates()
    named = "; ".join(f"{row.file} ({row.vintage}, {row.source})" for row in inputs.itertuples())
    return f"{named}. {caveat(provenance)}"
