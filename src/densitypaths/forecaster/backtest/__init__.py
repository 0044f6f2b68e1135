"""Does the copula help? Both methods at every past origin, each from what was known there."""

from densitypaths.forecaster.backtest.result import Backtest
from densitypaths.forecaster.backtest.run import DRAWS, evaluate

__all__ = ["DRAWS", "Backtest", "evaluate"]
