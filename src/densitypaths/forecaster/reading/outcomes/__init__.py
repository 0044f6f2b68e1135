"""Read the actuals, from their own table or from the rows that precede the forecasts."""
