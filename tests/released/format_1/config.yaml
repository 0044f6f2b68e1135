# The paper's design. docs/configuration.md explains every key.
seed: 1
output_dir: .
threads: 1

data:
  strict: false
  fred_md_vintage: "2023-02"
  growth_vintage: paper

ar_example:
  rhos: [-0.9, -0.8, -0.7, -0.6, -0.5, -0.4, -0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
  horizons: 12

process:
  intercept: 0.2
  loading: 0.5
  gamma: 0.5
  sd_y: 0.5
  sd_x: 0.3
  slant: -3
  dof: 8

skewed_model:
  quantiles: [0.05, 0.25, 0.5, 0.75, 0.95]
  max_dof: 30
  draws: 1024

monte_carlo:
  errors: [normal, skew_normal, skew_t]
  thetas: [0.1, 0.4, 0.7]
  iterations: 500
  chunk: 250
  t_is: 200
  t_r: 50
  t_oos: 50
  test_resamples: 999
  resamples: 999
  optimal: y_and_x

large_samples:
  iterations: 500
  chunk: 500
  t_is: 2000
  t_r: 2000

robustness:
  errors: normal
  theta: 0.4
  iterations: 1000
  chunk: 1000
  t_is: [100, 200, 400]
  t_r: [25, 50, 100, 200]
  t_oos: 50
  resamples: 999

determinant:
  iterations: 1000
  chunk: 500
  t_is: 500
  t_r: 500
  t_oos: 400
  coefficient_range: [-0.9, 0.9]
  sd_x_range: [0.3, 0.7]

msfe:
  rhos: [-0.6, -0.3, 0.1, 0.4, 0.5, 0.7, 0.8]
  periods: 2000000

bivariate:
  pairs_per_pairing: 65
  samples: {full: "1974-01", great_moderation: "1984-01"}
  first_origin: "1994-12"
  first_evaluation: "2004-12"
  end: "2019-12"
  fixed_lags: 4
  max_lags: 12
  resamples: 1000
  variants:
    - {name: baseline, origin_month: last, t_r: 120}
    - {name: first_month, origin_month: first, t_r: 120}
    - {name: t_r_60, origin_month: last, t_r: 60}

inflation_at_risk:
  start: "1960-01"
  first_origin: "1974-12"
  last_origin: "2021-12"
  end: "2022-12"
  first_year: 1986
  window: 180
  t_r: 121
  draws: 65536
  price_index: CPIAUCSL
  lags: 2
  centred: true
  c: 1
  penalty_quantile: maximum
  penalty_confidence: 0.9
  penalty_simulations: 1000
  resamples: 1999
  figure_years: [2001, 2011]
  variants:
    - {name: baseline}
    - {name: median_lambda, penalty_quantile: median}
    - {name: c2, c: 2}
    - {name: raw_c2, centred: false, c: 2}
    - {name: six_lags, lags: 6}
    - {name: unadjusted_cpi, price_index: USACPIALLMINMEI}

growth_at_risk:
  start: 1973Q1
  first_origin: 1993Q1
  end: 2015Q4
  first_year: 2002
  quantiles: [0.05, 0.25, 0.75, 0.95]
  max_dof: 30
  draws: 131072
  resamples: 1999
  figure_years: [2008]
  variants: [baseline, average, average_as_qoq]

# Beyond the paper: `snakemake extensions`.
extensions:
  designs:
    - {name: paper, thetas: [0.1, 0.4, 0.7], iterations: 1000}
    - {name: paper_skew_normal, thetas: [0.1, 0.4, 0.7], iterations: 250}
    - {name: paper_skew_t, thetas: [0.1, 0.4, 0.7], iterations: 250}
    - {name: moving_average, thetas: [0.8], iterations: 500}
    - {name: negative, thetas: [-0.6], iterations: 500}
    - {name: seasonal, thetas: [0.7], iterations: 500}
    - {name: overlapping, thetas: [0.4], iterations: 500}
    - {name: volatility, thetas: [0.4], iterations: 500}
    - {name: biased, thetas: [0.4], iterations: 500}
  applications: [fred_md, inflation_at_risk, growth_at_risk]
  chunk: 500
  t_is: 200
  t_r: [25, 50]
  t_oos: 50
  draws: 512
  path_draws: 128
  refit_every: 4
  resamples: 499
