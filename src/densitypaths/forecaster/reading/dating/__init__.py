"""Read the dates, choose the calendar, and give each row of forecasts its origin and horizon."""
