"""Compare a run's tables with the reference run's."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from densitypaths.settings import changed_settings

SAME, DIFFERS, NOT_COMPARABLE = "same", "differs", "not comparable"
_SIMULATED = ("process", "skewed_model", "monte_carlo")
# For each folder of results: the config sections and the datasets that it depends on.
_DEPENDS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "ar_example": (("ar_example",), ()),
    "monte_carlo": (("seed", *_SIMULATED, "large_samples"), ()),
    "direct_annual": (("seed", *_SIMULATED, "msfe"), ()),
    "robustness": (("seed", "process", "skewed_model", "robustness", "determinant"), ()),
    "bivariate": (("seed", "bivariate"), ("fred_md",)),
    "inflation_at_risk": (("seed", "inflation_at_risk"), ("inflation",)),
    "growth_at_risk": (("seed", "growth_at_risk"), ("growth",)),
    "extensions": (
        ("seed", "process", "skewed_model", "extensions", "bivariate", "inflation_at_risk", "growth_at_risk"),
        ("fred_md", "inflation", "growth"),
    ),
}
_FIGURES_ONLY = (".optimal", ".figure_years")
_TOLERANCE = 1e-4
_RATE_TOLERANCE = 0.005  # another processor's rounding may flip a test decision or two


def verify(results: Path, reference: Path) -> pd.DataFrame:
    """A status and its reason for each reference table."""
    ours, theirs = (
        json.loads((folder / "run.json").read_text(encoding="utf-8")) for folder in (results, reference)
    )
    obstacles = {folder: _obstacles(ours, theirs, *needs) for folder, needs in _DEPENDS.items()}
    rows = []
    for path in sorted(reference.rglob("*.csv")):
        name = path.relative_to(reference)
        # The claims draw on the whole replication.
        folders = [name.parent.name] if name.parent.name else list(obstacles.keys() - {"extensions"})
        if folders == ["extensions"] and not (results / name).exists():
            rows.append((name.as_posix(), NOT_COMPARABLE, "the extensions have not been run"))
        elif reasons := sorted({reason for folder in folders for reason in obstacles[folder]}):
            rows.append((name.as_posix(), NOT_COMPARABLE, f"other {', '.join(reasons)}"))
        else:
            difference = _difference(results / name, path)
            rows.append((name.as_posix(), DIFFERS if difference else SAME, difference))
    return pd.DataFrame(rows, columns=["table", "status", "detail"])


def _obstacles(ours: dict, theirs: dict, sections: tuple[str, ...], datasets: tuple[str, ...]) -> list[str]:
    changed = changed_settings(ours["config"], theirs["config"], sections)
    return [f"{key.split('.')[0]} settings" for key in changed if not key.endswith(_FIGURES_ONLY)] + [
        f"{name} data"
        for name in datasets
        if set(ours["inputs"][name].values()) != set(theirs["inputs"][name].values())
    ]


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
