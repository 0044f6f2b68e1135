"""The direct forecasting models of the paper."""
