"""Section 6.1: pairs of FRED-MD series (figures 9-11)."""
