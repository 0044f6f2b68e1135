"""Read a forecaster's files into her history of forecasts.

The stages run in this order, and none imports a later one:

1. `loading` opens files and chooses rows, without knowing what any column means.
2. `schema` decides which column has which role, and which layout holds the densities.
3. `dating` reads the dates, chooses the calendar, and gives each row its origin and horizon.
4. `outcomes` reads the actuals, and separates rows of past values from the forecasts.
5. `panel` gathers the rows into one distribution for each origin and horizon.
6. `assembly` joins the panel and the actuals into a timeline.

`reader` runs them. They share `options`, which holds what the user stated, and `report`, which collects their
inferences and their errors.
"""

from densitypaths.forecaster.reading.reader import read_history

__all__ = ["read_history"]
