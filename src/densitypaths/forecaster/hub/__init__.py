"""A forecast hub's round trip: its quantile forecasts in, and a submission with sample paths out."""
