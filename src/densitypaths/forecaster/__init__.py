"""A forecaster's own densities: from her files to a transformed forecast or a backtest."""
