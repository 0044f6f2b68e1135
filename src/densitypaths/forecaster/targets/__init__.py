"""From paths to the quantity that the forecaster asks for."""
