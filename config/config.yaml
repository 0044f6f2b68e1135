# The paper's design. Leave this file as it is, and override its keys with --configfile or --config.
# docs/configuration.md shows how.
#
# Some keys occur in several sections:
#   iterations  the number of simulated samples
#   t_is        the number of rows in each regression (the paper's T_is)
#   t_r         the number of past PIT vectors from which each correlation matrix is estimated (T_R)
#   t_oos       the number of annual forecasts that are scored in each sample (T_oos)
#   resamples   the number of bootstrap resamples behind standard errors and intervals
#   chunk       the number of iterations, pairs or origins that one job computes; it changes no result

output_dir: .            # the folder in which results/ and figures/ are written
seed: 1                  # the master seed, from which every random stream is derived
seeds: [1, 2, 3, 4, 5]   # the master seeds that the target `seeds` tries; the default run does not use them
threads: auto            # the number of workers in each long job, or auto for a share of --cores

# docs/data.md describes the sources and their vintages.
data:
  strict: false                # if true, another vintage or a missing predictor is an error, not a warning
  fred_md_vintage: "2023-02"   # a month, or latest
  growth_vintage: paper        # paper for the file of Adrian, Boyarchenko and Giannone, or latest
  inflation_vintage: auto      # pinned for the reference run's copies, latest for FRED's, or auto to follow fred_md_vintage

# Section 2: the AR(1) example, in closed form (figures 1 and A1).
ar_example:
  # The AR(1) coefficients.
  rhos: [-0.9, -0.8, -0.7, -0.6, -0.5, -0.4, -0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
  horizons: 12   # the most periods that are summed

# The VAR(1) of equation (10), which generates the simulated data.
process:
  intercept: 0.2   # tau_1, the constant in the equation of Y
  loading: 0.5     # theta_2, the effect of X on the next Y
  gamma: 0.5       # the autoregressive coefficient of X
  sd_y: 0.5        # the standard deviation of the shock to Y
  sd_x: 0.3        # the standard deviation of the shock to X
  slant: -3        # the slant of the skew-Normal and skew-t shocks
  dof: 8           # the degrees of freedom of the skew-t shocks

# The forecasting model of equation (12), which is used where the errors are skewed.
skewed_model:
  quantiles: [0.05, 0.25, 0.5, 0.75, 0.95]   # the levels of the quantile regressions, to which a skew-t is matched
  max_dof: 30                                # the most degrees of freedom that the skew-t may have
  draws: 1024                                # the number of simulated paths in each forecast

# Section 4: the Monte Carlo (figures 2-4 and A2). Section 5.2 uses the same samples (figures 7 and 8).
monte_carlo:
  iterations: 500                         # for each error distribution and theta
  errors: [normal, skew_normal, skew_t]   # the distributions of the shock to Y
  thetas: [0.1, 0.4, 0.7]                 # the values of theta_1, the autoregressive coefficient of Y
  t_is: 200
  t_r: 50
  t_oos: 50
  optimal: y_and_x                        # what the optimal forecast knows in the figures, y_and_x or y_only; the tables have both
  test_resamples: 999                     # the number of bootstrap resamples in the multi-step calibration test
  resamples: 999
  chunk: 500                              # a job runs every theta of one error distribution

# Not in the paper: the Normal designs of section 4 again, with little estimation error.
large_samples:
  iterations: 500   # for each theta
  t_is: 2000
  t_r: 2000
  chunk: 500

# Section 5.1: the grid of sample sizes (figure 5).
robustness:
  iterations: 1000   # for each cell of the grid
  t_is: [100, 200, 400]
  t_r: [25, 50, 100, 200]
  t_oos: 50
  errors: normal     # the distribution of the shock to Y, which the paper does not name
  theta: 0.4         # the autoregressive coefficient of Y
  resamples: 999
  chunk: 1000        # a job runs every cell of the grid

# Section 5.1: the gain against det(R), over processes with random parameters (figure 6).
determinant:
  iterations: 1000                 # each draws its own process
  t_is: 500
  t_r: 500
  t_oos: 400
  coefficient_range: [-0.9, 0.9]   # the coefficients are drawn uniformly from this range
  sd_x_range: [0.3, 0.7]           # the standard deviation of the shock to X is drawn uniformly from this range
  chunk: 1000

# Section 5.2: a check of equations (16) and (17), the mean squared forecast errors, against a simulation.
msfe:
  rhos: [-0.6, -0.3, 0.1, 0.4, 0.5, 0.7, 0.8]   # the AR(1) coefficients
  periods: 2000000                              # the length of the simulation

# Section 6.1: pairs of FRED-MD series (figures 9-11, V1 and V4).
bivariate:
  pairs_per_pairing: 65   # the pairs drawn for every two of the five groups of series, which makes 650
  # The first month of each sample. The first regression window runs from there to first_origin, and then rolls.
  samples: {full: "1974-01", great_moderation: "1984-01"}
  first_origin: "1994-12"       # the origin of the first monthly densities, whose PITs enter the first matrix
  first_evaluation: "2004-12"   # the first origin that is scored, which must be the last month of a quarter
  end: "2019-12"                # the last outcome: a month, or latest
  fixed_lags: 4                 # the fixed lag order
  max_lags: 12                  # the largest lag order that BIC may choose
  resamples: 1000
  chunk: 650
  # docs/configuration.md explains the keys of a variant. Here t_r counts the months of PITs behind each matrix.
  variants:
    - {name: baseline, origin_month: last, t_r: 120}
    - {name: first_month, origin_month: first, t_r: 120}
    - {name: t_r_60, origin_month: last, t_r: 60}
    # We found these three by searching for what comes close to the paper's results. See reference/article.pdf.
    - {name: window_60, origin_month: last, t_r: 120, window: 60}
    - {name: sqrt_h, origin_month: last, t_r: 120, sd_rule: sqrt_h}
    - {name: narrow, origin_month: last, t_r: 120, width: 0.75}

# Section 6.2: Inflation-at-Risk (figures 12 and V2, and table A1).
inflation_at_risk:
  start: "1960-01"             # the first month of the sample
  first_origin: "1974-12"      # the origin of the first monthly densities
  last_origin: "2021-12"       # the origin of the last monthly densities: a month, or latest
  end: "2022-12"               # the last outcome: a month, or latest
  first_year: 1986             # the first year whose average is forecast
  figure_years: [2001, 2011]   # the years that figure 12 shows
  window: 180                  # the number of rows in each regression
  t_r: 121
  draws: 65536                 # the number of simulated paths in each annual forecast
  penalty_simulations: 1000    # the number of simulations of the check loss's gradient, from which lambda is set
  penalty_confidence: 0.9      # lambda is this quantile of the gradient's largest element
  resamples: 1999
  chunk: 565
  # A variant may override these seven keys. docs/configuration.md explains them.
  price_index: CPIAUCSL
  lags: 2
  inside_window: false
  penalty_rule: theory
  c: 1
  centred: true
  penalty_quantile: maximum
  variants:
    - {name: baseline}
    - {name: median_lambda, penalty_quantile: median}
    - {name: c2, c: 2}
    - {name: raw_c2, centred: false, c: 2}
    - {name: six_lags, lags: 6}
    - {name: unadjusted_cpi, price_index: USACPIALLMINMEI}
    # We found these two by searching for what comes close to the paper's results. See reference/article.pdf.
    - {name: inside_window, inside_window: true}
    - {name: l1qr, inside_window: true, penalty_rule: l1qr}

# Section 6.3: Growth-at-Risk (figures 13 and V3).
growth_at_risk:
  start: 1973Q1                         # the first row of the expanding regression window
  first_origin: 1993Q1                  # the origin of the first quarterly densities
  end: 2015Q4                           # the last outcome: a quarter, or latest
  first_year: 2002                      # the first year whose average is forecast
  figure_years: [2008]                  # the years that figure 13 shows
  quantiles: [0.05, 0.25, 0.75, 0.95]   # the levels of the quantile regressions, to which a skew-t is matched
  max_dof: 30                           # the skew-t's degrees of freedom are a whole number up to this
  draws: 131072                         # the number of simulated paths in each annual forecast
  resamples: 1999
  variants: [baseline, average, average_as_qoq, stated_correlation]   # docs/configuration.md explains them

# Beyond the paper: the target `extensions` compares estimators of the copula. docs/estimators.md describes them.
extensions:
  # The simulated designs, each with its values of theta and the number of iterations for each value.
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
    - {name: common_factor, thetas: [0.7], iterations: 500}
    - {name: sparse_counts, thetas: [0.8], iterations: 500}
  # The applications on which the estimators are also compared. With [], the target needs no data.
  applications: [fred_md, inflation_at_risk, growth_at_risk]
  t_is: 200
  t_r: [25, 50]     # each simulated design is run with each of these
  t_oos: 50
  draws: 512        # the number of simulated paths in each forecast; the at-risk applications use their own `draws`
  path_draws: 128   # how many of those paths the energy and variogram scores use; the at-risk applications use all
  refit_every: 4    # in FRED-MD, the number of quarters between estimates of the copula
  resamples: 499
  chunk: 500
  # The coverage of intervals, on random processes whose numbers of horizons and past origins lie in these ranges.
  coverage: {iterations: 500, horizons: [4, 72], origins: [30, 200]}
