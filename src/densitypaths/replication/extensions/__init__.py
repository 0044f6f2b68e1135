"""Beyond the paper: every estimator of the dependence, compared on common random numbers."""
