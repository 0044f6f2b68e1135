"""Decide which column has which role. No other stage looks for a column by its name."""
