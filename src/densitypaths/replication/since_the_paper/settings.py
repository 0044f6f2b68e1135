"""The applications of section 6 with later data and no end date. Every other setting is that of the run."""

from collections.abc import Mapping
from typing import Any

from densitypaths.replication.data.settings import DatasetSettings
from densitypaths.replication.data.source import LATEST, PACKAGED
from densitypaths.replication.settings import BASELINE

# The last outcome that the paper scores.
PAPERS_END = {"fred_md": "2019Q4", "inflation_at_risk": "2022", "growth_at_risk": "2015"}
LATER_TABLES = ("summary", "cumulative", "variants", "windows", "losing_runs")
_PENALTY_KEYS = ("penalty_rule", "c", "centred", "penalty_quantile")

_Design = dict[str, Any]  # the fields of an InflationDesign


def later_data(start: str) -> DatasetSettings:
    """Return the settings of a later dataset. Its vintage is pinned, so that every run gives the same answer."""
    return DatasetSettings(
        start=start, end=LATEST, fred_md_vintage=PACKAGED, growth_vintage=PACKAGED, inflation_vintage="pinned"
    )


def later_inflation_designs(designs: Mapping[str, _Design]) -> dict[str, _Design]:
    """Return the baseline and the variants that have another penalty, each extended to the latest origin."""
    baseline = designs[BASELINE]
    return {
        name: design | {"last_origin": LATEST}
        for name, design in designs.items()
        if name == BASELINE or any(design[key] != baseline[key] for key in _PENALTY_KEYS)
    }
