"""What sections 6.2 and 6.3 share: scored forecasts of an annual average, and their figure."""
