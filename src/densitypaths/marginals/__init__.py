"""One predictive distribution per origin and horizon, behind one batched interface."""
