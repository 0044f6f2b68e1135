"""Compare a run's tables with the reference run's."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from densitypaths.replication.audit.changes import changed_settings
from densitypaths.replication.audit.lineage import Lineage, lineage

SAME, DIFFERS, NOT_COMPARABLE = "same", "differs", "not comparable"
_FIGURES_ONLY = (".optimal", ".figure_years")
_TOLERANCE = 1e-4
_RATE_TOLERANCE = 0.005  # another processor's rounding may flip a test decision or two


def verify(results: Path, reference: Path) -> pd.DataFrame:
    """A status and its reason for each reference table."""
    ours, theirs = (
        json.loads((folder / "run.json").read_text(encoding="utf-8")) for folder in (results, reference)
    )
    rows = []
    for path in sorted(reference.rglob("*.csv")):
        name = path.relative_to(reference)
        if name.parent.name == "extensions" and not (results / name).exists():
            rows.append((name.as_posix(), NOT_COMPARABLE, "the extensions have not been run"))
        elif reasons := sorted(_obstacles(ours, theirs, lineage(name.with_suffix("").as_posix()))):
            rows.append((name.as_posix(), NOT_COMPARABLE, f"other {', '.join(reasons)}"))
        else:
            difference = _difference(results / name, path)
            rows.append((name.as_posix(), DIFFERS if difference else SAME, difference))
    return pd.DataFrame(rows, columns=["table", "status", "detail"])


def _obstacles(ours: dict, theirs: dict, behind: Lineage) -> set[str]:
    sections = ("seed", *behind.sections) if behind.seeded else behind.sections
    changed = changed_settings(ours["config"], theirs["config"], sections)
    return {f"{key.split('.')[0]} settings" for key in changed if not key.endswith(_FIGURES_ONLY)} | {
        f"{name} data"
        for name in behind.datasets
        if set(ours["inputs"][name].values()) != set(theirs["inputs"][name].values())
    }


def _difference(path: Path, reference: Path) -> str:
    if not path.exists():
        return "the run has no such table"
    ours, theirs = pd.read_csv(path), pd.read_csv(reference)
    if len(ours) != len(theirs) or list(ours) != list(theirs):
        return "the rows or columns are not the same"
    faults = []
    for column in theirs:
        new, old = ours[column], theirs[column]
        if pd.api.types.is_numeric_dtype(old) and pd.api.types.is_numeric_dtype(new):
            rate = "rejection" in column or column.endswith("_better")
            agree = np.isclose(new, old, rtol=0, atol=_RATE_TOLERANCE if rate else _TOLERANCE, equal_nan=True)
        else:
            agree = (new.fillna("") == old.fillna("")).to_numpy()
        faults += [f"line {i + 2}, {column}: {new[i]} against {old[i]}" for i in np.flatnonzero(~agree)]
    return "; ".join(faults[:3]) + (f"; and {len(faults) - 3} more" if len(faults) > 3 else "")
