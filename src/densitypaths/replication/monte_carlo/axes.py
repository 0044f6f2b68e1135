"""The targets of the simulated experiments, and the names along the axes of their results."""

import numpy as np

from densitypaths.targets import LinearTargets, average_growth_weights

QUARTERS = 4  # in a year
HORIZONS = 12  # in quarters
LEADS = np.arange(1, HORIZONS + 1)
YEARS = (1, 2, 3)  # how far ahead the targets lie
TARGETS = ("annual_average", "yoy")
INFORMATION = ("y_and_x", "y_only")  # what the optimal forecast observes

# A target is given by its weights on the quarterly growth rates, and by the horizon of its last quarter.
_ANNUAL_AVERAGES = [(average_growth_weights(QUARTERS), QUARTERS * year) for year in YEARS]  # equation (13)
_YEAR_ON_YEAR = [(np.ones(QUARTERS), QUARTERS * year) for year in YEARS]  # equation (14)
ANNUAL = LinearTargets.ending_at(_ANNUAL_AVERAGES, HORIZONS)
ANNUAL_AND_YOY = LinearTargets.ending_at(_ANNUAL_AVERAGES + _YEAR_ON_YEAR, HORIZONS)
