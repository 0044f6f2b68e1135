"""Backtest the copula against independent horizons, using at each past origin only what was known there."""

from densitypaths.forecaster.backtest.result import Backtest
from densitypaths.forecaster.backtest.run import DRAWS, evaluate

__all__ = ["DRAWS", "Backtest", "evaluate"]
