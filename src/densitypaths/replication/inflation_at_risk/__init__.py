"""Section 6.2: Inflation-at-Risk (figure 12 and table A1)."""
