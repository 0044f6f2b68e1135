"""Section 5: sample sizes, persistence and the direct annual regression (figures 5-8)."""
