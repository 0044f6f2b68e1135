"""From a forecaster's files to her history of forecasts."""

from densitypaths.forecaster.reading.reader import read_history

__all__ = ["read_history"]
