"""The settings that sections 6.2 and 6.3 share."""

from densitypaths.replication.settings import DrawCount, PitCount, Resamples, Section, Year

ANNUAL_TABLES = ("summary", "forecasts", "densities", "matrices", "pits", "coverage")


class AnnualScoring(Section):
    """The settings that turn densities into scored annual forecasts."""

    first_year: Year
    draws: DrawCount
    resamples: Resamples
    t_r: PitCount | None = None  # None estimates each matrix from all the past PIT vectors
