"""The settings that choose the vintages and the sample of the data."""

from typing import Literal

from densitypaths.replication.data.source import PAPER_FRED_MD
from densitypaths.replication.settings import MonthOrLatest, Section

GrowthVintage = Literal["paper", "latest"]
# `auto` follows fred_md_vintage. It is the default, so that config files without this key keep their meaning.
InflationVintage = Literal["auto", "pinned", "latest"]


class DataSettings(Section):
    """The section `data` of the configuration."""

    strict: bool
    fred_md_vintage: MonthOrLatest
    growth_vintage: GrowthVintage
    inflation_vintage: InflationVintage = "auto"


class DatasetSettings(Section):
    """The sample and the vintages of one application's dataset."""

    start: str
    end: str
    strict: bool = False
    fred_md_vintage: MonthOrLatest | Literal["packaged"] = PAPER_FRED_MD
    growth_vintage: GrowthVintage | Literal["packaged"] = "paper"
    inflation_vintage: InflationVintage = "auto"
