"""The settings that sections 6.2 and 6.3 share."""

from densitypaths.replication.settings import DrawCount, PitCount, Resamples, Section, Year

ANNUAL_TABLES = ("summary", "forecasts", "densities", "matrices", "pits")


class AnnualScoring(Section):
    """How densities become scored annual forecasts. Without `t_r`, a matrix takes all the past PITs."""

    first_year: Year
    draws: DrawCount
    resamples: Resamples
    t_r: PitCount | None = None
