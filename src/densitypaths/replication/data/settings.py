"""Which data the applications ask for."""

from typing import Literal

from densitypaths.replication.settings import MonthOrLatest, Section


class DataSettings(Section):
    strict: bool
    fred_md_vintage: MonthOrLatest
    growth_vintage: Literal["paper", "latest"]
