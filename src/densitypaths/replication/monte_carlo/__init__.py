"""Section 4: the Monte Carlo study (figures 2-4 and A2)."""
