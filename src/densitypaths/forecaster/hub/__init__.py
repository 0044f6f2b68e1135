"""Turn a model's quantile forecasts for a forecast hub into a submission with sample paths."""
