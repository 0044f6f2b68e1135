# The paper's design. Override any key with --configfile or --config; docs/configuration.md shows how.
seed: 1                  # the master seed, from which each iteration takes its own stream
seeds: [1, 2, 3, 4, 5]   # the master seeds of the target `seeds`, which is outside the default run
output_dir: .            # where results/ and figures/ go
threads: auto            # workers in each long job: a number, or auto for the job's share of --cores

data:
  strict: false                # true makes another vintage, or a missing predictor, an error
  fred_md_vintage: "2023-02"   # a month, or latest
  growth_vintage: paper        # paper for the file of Adrian, Boyarchenko and Giannone, or latest
  inflation_vintage: auto      # pinned for the reference's copies, or latest for FRED's; auto follows fred_md_vintage

# Section 2 (figures 1 and A1), in closed form.
ar_example:
  # The AR(1) coefficients.
  rhos: [-0.9, -0.8, -0.7, -0.6, -0.5, -0.4, -0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
  horizons: 12   # the longest sum

# The VAR(1) of equation (10), behind every simulation.
process:
  intercept: 0.2   # tau_1, the constant of Y
  loading: 0.5     # theta_2, the effect of X on the next Y
  gamma: 0.5       # the persistence of X
  sd_y: 0.5        # the standard deviation of Y's shock
  sd_x: 0.3        # and of X's
  slant: -3        # of the skew-Normal and skew-t shocks
  dof: 8           # of the skew-t shocks

# The forecasting model of equation (12), used where the errors are skewed.
skewed_model:
  quantiles: [0.05, 0.25, 0.5, 0.75, 0.95]   # that are regressed, and that the skew-t is matched to
  max_dof: 30                                # the skew-t's largest degrees of freedom
  draws: 1024                                # paths for each forecast

# Section 4 (figures 2-4 and A2), and the direct regression of section 5.2 (figures 7 and 8).
monte_carlo:
  errors: [normal, skew_normal, skew_t]   # the laws of Y's shock
  thetas: [0.1, 0.4, 0.7]                 # theta_1, the persistence of Y
  iterations: 500                         # for each law and theta
  chunk: 500                              # iterations in one job; it changes no result
  t_is: 200                               # rows in each regression
  t_r: 50                                 # PIT vectors behind each matrix
  t_oos: 50                               # annual forecasts that are scored
  test_resamples: 999                     # of the multi-step calibration test
  resamples: 999                          # of the bootstrap standard errors
  optimal: y_and_x                        # what the figures' optimal forecast knows: y_and_x or y_only

# Not in the paper: the Normal designs again, with little estimation error.
large_samples:
  iterations: 500   # for each theta
  chunk: 500        # iterations in one job
  t_is: 2000        # rows in each regression
  t_r: 2000         # PIT vectors behind each matrix

# Section 5.1: the grid of sample sizes (figure 5).
robustness:
  errors: normal            # one law; the paper names none
  theta: 0.4                # the persistence of Y
  iterations: 1000          # for each cell of the grid
  chunk: 1000               # iterations in one job, of all the cells with one t_is
  t_is: [100, 200, 400]     # rows in each regression
  t_r: [25, 50, 100, 200]   # PIT vectors behind each matrix
  t_oos: 50                 # annual forecasts that are scored
  resamples: 999            # of the bootstrap standard errors

# Section 5.1: gains against det(R), over random processes (figure 6).
determinant:
  iterations: 1000                 # each draws a process
  chunk: 1000                      # iterations in one job
  t_is: 500                        # rows in each regression
  t_r: 500                         # PIT vectors behind each matrix
  t_oos: 400                       # annual forecasts that are scored
  coefficient_range: [-0.9, 0.9]   # bounds of the uniform draws of the coefficients
  sd_x_range: [0.3, 0.7]           # and of the standard deviation of X's shock

# Section 5.2: equations (16) and (17) beside a simulation.
msfe:
  rhos: [-0.6, -0.3, 0.1, 0.4, 0.5, 0.7, 0.8]   # the AR(1) coefficients
  periods: 2000000                              # the length of the simulation

# Section 6.1: pairs of FRED-MD series (figures 9-11, V1 and V4).
bivariate:
  pairs_per_pairing: 65   # from each two of the five groups, so 650 pairs
  chunk: 650              # pairs in one job; it changes no result
  # The first month of each sample. The window runs from there to first_origin, and then rolls.
  samples: {full: "1974-01", great_moderation: "1984-01"}
  first_origin: "1994-12"       # of the monthly densities, whose PITs give the first matrix
  first_evaluation: "2004-12"   # the first origin that is scored; a quarter's last month
  end: "2019-12"                # the last outcome, or latest
  fixed_lags: 4                 # the fixed lag order
  max_lags: 12                  # the largest order that BIC may pick
  resamples: 1000               # of the bootstrap standard errors and intervals
  # origin_month: the month of the quarter, first or last, through which an origin has data
  # t_r: the months of PITs behind each matrix
  # window (optional): the months that hold a regression's rows and outcomes, in place of the sample's window
  # width (optional): a factor on every predictive standard deviation
  variants:
    - {name: baseline, origin_month: last, t_r: 120}
    - {name: first_month, origin_month: first, t_r: 120}
    - {name: t_r_60, origin_month: last, t_r: 60}
    # Found by search: see docs/gaps.md.
    - {name: window_60, origin_month: last, t_r: 120, window: 60}
    - {name: sqrt_h, origin_month: last, t_r: 120, sd_rule: sqrt_h}
    - {name: narrow, origin_month: last, t_r: 120, width: 0.75}

# Section 6.2: Inflation-at-Risk (figures 12 and V2, table A1).
inflation_at_risk:
  start: "1960-01"             # the first month of the paper's sample
  first_origin: "1974-12"      # of the monthly densities
  last_origin: "2021-12"       # a month, or latest
  end: "2022-12"               # the last outcome, or latest
  chunk: 565                   # origins in one job; it changes no result
  first_year: 1986             # the first annual average that is forecast
  window: 180                  # rows in each regression
  t_r: 121                     # PIT vectors behind each matrix
  draws: 65536                 # paths for each annual forecast
  penalty_confidence: 0.9      # lambda is this quantile of the simulated scores
  penalty_simulations: 1000    # and this many are simulated
  resamples: 1999              # of the bootstrap intervals
  figure_years: [2001, 2011]   # the panels of figure 12
  # A variant may override these seven keys.
  price_index: CPIAUCSL        # or USACPIALLMINMEI, which is not seasonally adjusted
  lags: 2                      # of inflation itself, among the regressors
  inside_window: false         # true keeps the outcomes inside the window too, which leaves window - h rows
  penalty_rule: theory         # Belloni and Chernozhukov's, or l1qr for that of Belloni's MATLAB routine
  c: 1                         # a factor on lambda
  centred: true                # with theory: measure the regressors about their means
  penalty_quantile: maximum    # with theory: lambda is the maximum over the quantiles, or that of the median
  variants:
    - {name: baseline}
    - {name: median_lambda, penalty_quantile: median}
    - {name: c2, c: 2}
    - {name: raw_c2, centred: false, c: 2}
    - {name: six_lags, lags: 6}
    - {name: unadjusted_cpi, price_index: USACPIALLMINMEI}
    # Found by search: see docs/gaps.md.
    - {name: inside_window, inside_window: true}
    - {name: l1qr, inside_window: true, penalty_rule: l1qr}

# Section 6.3: Growth-at-Risk (figures 13 and V3).
growth_at_risk:
  start: 1973Q1                         # the first row of the expanding window
  first_origin: 1993Q1                  # of the quarterly densities
  end: 2015Q4                           # the last outcome, or latest
  first_year: 2002                      # the first annual average that is forecast
  quantiles: [0.05, 0.25, 0.75, 0.95]   # that are regressed, and that the skew-t is matched to
  max_dof: 30                           # the skew-t's largest whole degrees of freedom
  draws: 131072                         # paths for each annual forecast
  resamples: 1999                       # of the bootstrap intervals
  figure_years: [2008]                  # the panels of figure 13
  variants:
    - baseline             # forecasts growth in quarter t + h
    - average              # forecasts average growth over h quarters, and turns it back into quarterly rates
    - average_as_qoq       # forecasts that average, and treats it as the quarterly rate
    - stated_correlation   # a diagnostic, not an estimate: the baseline with the paper's correlation imposed

# Beyond the paper: `snakemake extensions` compares the estimators of the copula. See docs/estimators.md.
extensions:
  # Each simulated design, its values of theta, and the iterations for each.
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
  applications: [fred_md, inflation_at_risk, growth_at_risk]   # that take part; with [] no data are needed
  chunk: 500        # iterations in one job
  t_is: 200         # rows in each regression
  t_r: [25, 50]     # lengths of the simulated track record
  t_oos: 50         # annual forecasts that are scored
  draws: 512        # paths for each forecast; the at-risk applications use their own
  path_draws: 128   # how many of those the energy and variogram scores use
  refit_every: 4    # in FRED-MD, the quarters between estimates of the copula
  resamples: 499    # of the bootstrap standard errors
  # Processes drawn at random: the iterations, and the least and most horizons and past origins.
  coverage: {iterations: 500, horizons: [4, 72], origins: [30, 200]}
