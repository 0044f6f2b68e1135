"""Compute the quantity that the forecaster asks for, such as an annual average, from simulated paths."""
