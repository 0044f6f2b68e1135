"""Section 5: sample sizes, persistence and the direct annual regression (figures 5-8).

The direct regression runs on the samples of section 4, so `monte_carlo` has its code and figures 7 and 8.
"""
