"""Section 2: the AR(1) example (figures 1 and A1)."""
