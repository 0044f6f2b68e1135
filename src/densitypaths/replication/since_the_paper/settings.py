"""The baselines of section 6, with later data and no end date. Every other setting is the run's own."""

from densitypaths.replication.data.settings import DatasetSettings
from densitypaths.replication.data.source import LATEST, PACKAGED

# The last outcome that the paper scores.
PAPERS_END = {"fred_md": "2019Q4", "inflation_at_risk": "2022", "growth_at_risk": "2015"}


def later_data(start: str) -> DatasetSettings:
    """All is pinned, so that the answer is the same for everyone, whenever she runs it."""
    return DatasetSettings(
        start=start, end=LATEST, fred_md_vintage=PACKAGED, growth_vintage=PACKAGED, inflation_vintage="pinned"
    )
