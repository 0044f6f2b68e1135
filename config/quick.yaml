# Runs every rule at a small size, to try the workflow. The results are too noisy to compare with the paper's.
output_dir: runs/quick
monte_carlo: {errors: [normal, skew_t], thetas: [0.1, 0.7], iterations: 6, resamples: 49}
large_samples: {iterations: 4}
robustness: {iterations: 10, t_is: [100], t_r: [25, 50], resamples: 49}
determinant: {iterations: 20}
msfe: {periods: 20000}
bivariate: {pairs_per_pairing: 1, resamples: 49}
inflation_at_risk:
  first_origin: "1996-12"
  last_origin: "2010-12"
  first_year: 2001
  t_r: 37
  draws: 2048
  penalty_simulations: 50
  variants: [{name: baseline}]
growth_at_risk: {draws: 2048}
extensions:
  designs:
    - {name: paper, thetas: [0.4], iterations: 6}
    - {name: seasonal, thetas: [0.7], iterations: 6}
  resamples: 49
  coverage: {iterations: 4}
