"""Section 6.3: Growth-at-Risk (figure 13)."""
