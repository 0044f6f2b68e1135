"""Which data the applications ask for."""

from typing import Literal

from densitypaths.replication.data.source import PAPER_FRED_MD
from densitypaths.replication.settings import MonthOrLatest, Section

GrowthVintage = Literal["paper", "latest"]
# `auto` follows fred_md_vintage, so that a config file without this key means what it always did.
InflationVintage = Literal["auto", "pinned", "latest"]


class DataSettings(Section):
    strict: bool
    fred_md_vintage: MonthOrLatest
    growth_vintage: GrowthVintage
    inflation_vintage: InflationVintage = "auto"


class DatasetSettings(Section):
    """What one study asks for."""

    start: str
    end: str
    strict: bool = False
    fred_md_vintage: MonthOrLatest | Literal["packaged"] = PAPER_FRED_MD
    growth_vintage: GrowthVintage | Literal["packaged"] = "paper"
    inflation_vintage: InflationVintage = "auto"
