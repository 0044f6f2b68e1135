"""The settings of section 2."""

from typing import Annotated

from pydantic import Field

from densitypaths.replication.settings import Grid, Section, Stable


class ArExampleSettings(Section):
    rhos: Grid[Stable]
    horizons: Annotated[int, Field(ge=2)]
