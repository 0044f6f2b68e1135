# The paper's statements of size and direction, in our words. Locations refer to version 1 on arXiv.
# The claims, their kinds and their qualifiers are model-labelled.
#
# Each entry says where our numbers are (`table`, `where`, `column`) and what the paper states (`paper`, `above`,
# `below`). One policy judges them all. docs/replication.md states it, and explains every key.
#
# A claim must hold in every cell that it covers, unless the paper's sentence allows for exceptions with one of these
# words: on average, overall, tends, hovers, often, seems, appears. The key `qualifier` records the word, and the mean
# of the cells is then judged. A sentence that also says "all" or "irrespective of" gets no qualifier.

# Section 2: the AR(1) example.
- id: ar_gains
  section: "2"
  location: &on_figure_1 Section 2, the paragraph on figure 1
  claim: Allowing for dependence gains (%) under every score when the AR(1) coefficient rho is positive
  analytic: true
  table: ar_example/summary
  where: rho > 0 and horizon > 1
  column: gain
  above: 0
  remarks: [&theorem "This cannot fail: under a proper score, the true density beats any other."]
  figure: fig01

- id: ar_rises_with_rho
  section: "2"
  location: *on_figure_1
  claim: The gain rises with rho (step, percentage points)
  analytic: true
  table: ar_example/summary
  where: rho > 0 and horizon > 1
  minus: 0 <= rho < rho.max() and horizon > 1
  column: gain
  above: 0
  figure: fig01

- id: ar_rises_with_h
  section: "2"
  location: *on_figure_1
  claim: The gain rises with the horizon (step, percentage points)
  analytic: true
  table: ar_example/summary
  where: rho > 0 and horizon > 1
  minus: rho > 0 and horizon < horizon.max()
  column: gain
  above: 0
  figure: fig01

- id: ar_crps
  section: "2"
  location: *on_figure_1
  claim: CRPS gain (%) at rho = 0.6, twelve periods ahead
  headline: "Allowing for dependence gains {ours}% in CRPS in the paper's example (paper: {paper})."
  analytic: true
  table: ar_example/summary
  where: rho == 0.6 and horizon == 12 and score == 'crps'
  column: gain
  paper: ["7"]
  about: true
  above: 0
  figure: fig01
  plot: {scale: gain, label: "AR(1), CRPS"}

- id: ar_tails
  section: "2"
  location: *on_figure_1
  claim: QW-CRPS and QS(10%) gains (%) at rho = 0.6, twelve periods ahead
  analytic: true
  table: ar_example/summary
  where: rho == 0.6 and horizon == 12 and score != 'crps'
  column: gain
  paper: ["15", "18"]
  about: true
  above: 0
  figure: fig01
  plot: {scale: gain, label: "AR(1), tail scores"}

- id: ar_negative
  section: "2"
  location: Section 2, footnote 2
  claim: Allowing for dependence also gains (%) when rho is negative
  analytic: true
  table: ar_example/summary
  where: rho < 0 and horizon > 1
  column: gain
  above: 0
  remarks: [*theorem]
  figure: figA1

- id: ar_negative_falls
  section: "2"
  location: Section 2, footnote 2
  claim: With a negative AR(1) coefficient, the gain sometimes falls as the horizon grows (smallest step, percentage points)
  cause: formulas
  analytic: true
  table: ar_example/summary
  where: rho < 0
  by: [score]
  column: gain.groupby(rho).diff().min()
  below: 0
  remarks: ["The gain rises in uneven steps, which may be all that the footnote means."]
  figure: figA1

# Section 4: the Monte Carlo.
- id: mc_low_persistence
  section: "4"
  location: &on_figure_2 Section 4.2, first paragraph
  claim: The copula gains nothing (%) at low persistence, theta = 0.1
  table: monte_carlo/summary
  where: theta == 0.1 and score in ['crps', 'qwcrps']
  column: 100 * (1 - ratio)
  se: 100 * se
  paper: ["0"]
  figure: fig02
  plot: {scale: gain, label: "Simulated, θ = 0.1"}

- id: mc_qwcrps
  section: "4"
  location: *on_figure_2
  claim: QW-CRPS gain (%) for annual averages at medium and high persistence, theta = 0.4 and 0.7
  headline: "With persistent data the copula gains {ours}% in QW-CRPS (paper: {paper})."
  table: monte_carlo/summary
  where: theta > 0.1 and target == 'annual_average' and score == 'qwcrps'
  column: 100 * (1 - ratio)
  se: 100 * se
  paper: ["5", "15"]
  about: true
  above: 0
  figure: fig02
  plot: {scale: gain, label: "Simulated, QW-CRPS"}

- id: mc_crps
  section: "4"
  location: *on_figure_2
  claim: CRPS gain (%) for annual averages at medium and high persistence, theta = 0.4 and 0.7
  cause: weak_dependence
  table: monte_carlo/summary
  where: theta > 0.1 and target == 'annual_average' and score == 'crps'
  column: 100 * (1 - ratio)
  se: 100 * se
  paper: ["3", "7"]
  about: true
  above: 0
  figure: fig02
  plot: {scale: gain, label: "Simulated, CRPS"}

- id: mc_skewed
  section: "4"
  location: &on_figure_3 Section 4.2, second paragraph
  claim: Skewed errors hardly change the score ratios (widest difference between error distributions)
  qualifier: overall
  table: monte_carlo/summary
  where: score in ['crps', 'qwcrps']
  by: [theta, target, year, score]
  column: ratio.max() - ratio.min()
  paper: ["0.0"]
  remarks: [&lenient "The allowance for “alike”, 0.05 in a ratio, is as large as many of the gains themselves."]
  figure: fig02

- id: mc_yoy
  section: "4"
  location: *on_figure_3
  claim: The score ratios for year-on-year growth are like those for annual averages (difference)
  table: monte_carlo/summary
  where: target == 'yoy' and score in ['crps', 'qwcrps']
  minus: target == 'annual_average' and score in ['crps', 'qwcrps']
  column: ratio
  se: se
  paper: ["0.0"]
  remarks: [*lenient]
  figure: fig03

- id: mc_yoy_tests
  section: "4"
  location: *on_figure_3
  claim: The rejection rates for year-on-year growth are like those for annual averages (difference of shares)
  cause: test_power
  table: monte_carlo/accuracy
  where: optimal == 'y_and_x' and target == 'yoy' and score in ['crps', 'qwcrps']
  minus: optimal == 'y_and_x' and target == 'annual_average' and score in ['crps', 'qwcrps']
  column: rejection_rate
  se: se
  paper: ["0.0"]
  remarks:
    - {says: "On average the rates (%) are {sides}.", column: 100 * rejection_rate.mean()}
  figure: fig03

- id: mc_qs10
  section: "4"
  location: Section 4.1, footnote 7
  claim: The score ratios under QS(10%) are like those under the QW-CRPS (difference)
  table: monte_carlo/summary
  where: score == 'qs10'
  minus: score == 'qwcrps'
  column: ratio
  se: se
  paper: ["0.0"]
  remarks: [*lenient]
  figure: figA2

- id: mc_qs10_tests
  section: "4"
  location: Section 4.1, footnote 7
  claim: The rejection rates under QS(10%) are like those under the QW-CRPS (difference of shares)
  cause: test_power
  table: monte_carlo/accuracy
  where: optimal == 'y_and_x' and score == 'qs10'
  minus: optimal == 'y_and_x' and score == 'qwcrps'
  column: rejection_rate
  se: se
  paper: ["0.0"]
  remarks:
    - says: "At theta = 0.7, the benchmark's rejections (%) under QS(10%) and under QW-CRPS are {sides}."
      where: optimal == 'y_and_x' and score == 'qs10' and theta == 0.7 and method == 'benchmark'
      minus: optimal == 'y_and_x' and score == 'qwcrps' and theta == 0.7 and method == 'benchmark'
      column: 100 * rejection_rate
      mean: true
  figure: figA2

- id: mc_epa_low
  section: "4"
  location: *on_figure_2
  claim: At low persistence, the copula is rejected against the optimal forecast more often than the benchmark is (difference, percentage points)
  table: monte_carlo/accuracy
  where: theta == 0.1 and optimal == 'y_and_x' and score in ['crps', 'qwcrps'] and method == 'copula'
  minus: theta == 0.1 and optimal == 'y_and_x' and score in ['crps', 'qwcrps'] and method == 'benchmark'
  column: 100 * rejection_rate
  se: 100 * se
  above: 0
  figure: fig02

- id: mc_epa_falls
  section: "4"
  location: *on_figure_2
  claim: The copula is rejected against the optimal forecast less often at high persistence than at low (difference, percentage points)
  cause: test_against_optimal
  qualifier: tends
  table: monte_carlo/accuracy
  where: theta == 0.7 and optimal == 'y_and_x' and score in ['crps', 'qwcrps'] and method == 'copula'
  minus: theta == 0.1 and optimal == 'y_and_x' and score in ['crps', 'qwcrps'] and method == 'copula'
  column: 100 * rejection_rate
  se: 100 * se
  below: 0
  remarks: ["The paper only implies the fall: it has the rate near its nominal size once theta is high."]
  figure: fig02

- id: mc_epa_size
  section: "4"
  location: Section 4.2, first and second paragraphs
  claim: At high persistence, the copula is rejected against the optimal forecast at about the nominal rate (%)
  headline: "A test tells it from the optimal forecast in {ours}% of samples (paper: {paper})."
  cause: test_against_optimal
  qualifier: tends
  table: monte_carlo/accuracy
  where: theta == 0.7 and optimal == 'y_and_x' and score in ['crps', 'qwcrps'] and method == 'copula'
  column: 100 * rejection_rate
  se: 100 * se
  paper: ["5"]
  about: true
  figure: fig02
  plot: {scale: rate, label: "Copula against optimal"}

- id: mc_epa_benchmark
  section: "4"
  location: *on_figure_2
  claim: At high persistence, the benchmark is rejected against the optimal forecast more often than the copula is (difference, percentage points)
  qualifier: tends
  wording: sizeable
  table: monte_carlo/accuracy
  where: theta == 0.7 and optimal == 'y_and_x' and score in ['crps', 'qwcrps'] and method == 'benchmark'
  minus: theta == 0.7 and optimal == 'y_and_x' and score in ['crps', 'qwcrps'] and method == 'copula'
  column: 100 * rejection_rate
  se: 100 * se
  above: 0
  figure: fig02

- id: mc_pit_benchmark
  section: "4"
  location: &on_figure_4 Section 4.2, last paragraph
  claim: At high persistence, the benchmark fails the calibration test more often than the copula (difference, percentage points)
  table: monte_carlo/calibration
  where: theta == 0.7 and statistic == 'ks' and method == 'benchmark'
  minus: theta == 0.7 and statistic == 'ks' and method == 'copula'
  column: 100 * rejection_rate
  se: 100 * se
  above: 0
  figure: fig04

- id: mc_pit_copula
  section: "4"
  location: *on_figure_4
  claim: The copula fails the calibration test only slightly more often than the nominal rate (%)
  cause: calibration_test
  qualifier: hovers
  table: monte_carlo/calibration
  where: statistic == 'ks' and method == 'copula'
  column: 100 * rejection_rate
  se: 100 * se
  paper: ["5"]
  about: true
  above: 5
  remarks:
    - says: >-
        The rates (%) for the copula and for the true forecast are {sides}. An excess over 5% that the true forecast
        shares belongs to the test and not to the copula, which supports the paper.
      minus: statistic == 'ks' and method == 'optimal'
    - says: "From one to three years ahead, they range over {sides}."
      minus: statistic == 'ks' and method == 'optimal'
      by: [year]
      column: 100 * rejection_rate.mean()
      mean: false
  figure: fig04
  plot: {scale: rate, label: "Calibration, copula"}

# Section 5.1: sample sizes and persistence. `t_is` is the regression window, and `t_r` the number of vectors of PITs.
- id: grid_stable
  section: "5.1"
  location: &on_figure_5 Section 5.1, the paragraph on figure 5
  claim: The copula's gain (%) holds up across sample sizes
  headline: "Over all sample sizes, the mean gain is {ours}%, depending on the score."
  qualifier: overall
  table: robustness/summary
  where: year != 2 and score != 'qs90'
  column: gain
  se: se
  above: 0
  figure: fig05

- id: grid_t_r
  section: "5.1"
  location: *on_figure_5
  claim: The gain is larger with 50 vectors of PITs than with 25 (difference, percentage points)
  qualifier: seems
  wording: hedged
  table: robustness/summary
  where: year != 2 and score != 'qs90' and t_r == 50
  minus: year != 2 and score != 'qs90' and t_r == 25
  column: gain
  se: se
  above: 0
  figure: fig05

- id: grid_t_is
  section: "5.1"
  location: *on_figure_5
  claim: The gain is larger with a regression window of 400 quarters than of 100 (difference, percentage points)
  cause: sample_sizes
  qualifier: seems
  wording: hedged
  table: robustness/summary
  where: year != 2 and score != 'qs90' and t_is == 400
  minus: year != 2 and score != 'qs90' and t_is == 100
  column: gain
  se: se
  above: 0
  remarks: ["It is an aside. The paper's conclusion is that the window matters less than the number of PITs."]
  figure: fig05

- id: grid_t_is_matters_less
  section: "5.1"
  location: *on_figure_5
  claim: The number of PITs matters more than the regression window (difference between the gain's standard deviations over each, percentage points)
  qualifier: appears
  wording: hedged
  table: robustness/summary
  where: year != 2 and score != 'qs90'
  by: [year, score]
  column: gain.groupby(t_r).mean().std() - gain.groupby(t_is).mean().std()
  above: 0
  figure: fig05

- id: grid_alike
  section: "5.1"
  location: *on_figure_5
  claim: The gains often cannot be told apart across sample sizes (% of them within Monte Carlo error of their panel's median)
  cause: sample_sizes
  qualifier: often
  table: robustness/summary
  where: year != 2 and score != 'qs90'
  by: [year, score]
  column: 100 * (abs(gain - gain.median()) < 2 * sqrt(2) * se)
  above: 50
  remarks:
    - We take “often” to mean more than half.
    - says: "Between neighbouring numbers of PITs, {held} of {cells} differences are within that error."
      by: [t_is, year, score]
      column: &neighbours_alike 100 * (abs(gain.diff().dropna()) < 2 * sqrt(2) * se.mean())
      mean: false
    - {says: "Between neighbouring regression windows, {held} of {cells} are.", by: [t_r, year, score], column: *neighbours_alike, mean: false}
    - {says: "The three-year QW-CRPS gains run from {ours}%.", where: "year == 3 and score == 'qwcrps'", column: gain, mean: false}
  figure: fig05

- id: det_low
  section: "5.1"
  location: &on_figure_6 Section 5.1, last paragraph
  claim: The gain is larger where the matrix's determinant is below 0.1 than between 0.3 and 0.7 (difference, percentage points)
  qualifier: on average
  wording: sizeable
  table: robustness/determinant
  where: year != 2 and score == 'qwcrps' and determinant < 0.1
  minus: year != 2 and score == 'qwcrps' and 0.3 <= determinant < 0.7
  column: gain
  above: 0
  figure: fig06

- id: det_medium
  section: "5.1"
  location: *on_figure_6
  claim: The copula still gains (%) where the determinant is between 0.3 and 0.7
  wording: sizeable
  table: robustness/determinant
  where: year != 2 and score == 'qwcrps' and 0.3 <= determinant < 0.7
  # The table has a row for each iteration. As elsewhere, a cell is a mean over the iterations.
  by: [year]
  column: gain.mean()
  above: 0
  figure: fig06

- id: det_high
  section: "5.1"
  location: *on_figure_6
  claim: The gain (%) vanishes where the determinant is above 0.7
  qualifier: tends
  table: robustness/determinant
  where: year != 2 and score == 'qwcrps' and determinant >= 0.7
  column: gain
  paper: ["0"]
  figure: fig06
  plot: {scale: gain, label: "Determinant > 0.7"}

# Section 5.2: the direct annual regression.
- id: direct_one_year
  section: "5.2"
  location: &on_figure_7 Section 5.2, the paragraph on figure 7
  claim: The copula beats a direct annual regression one year ahead (score ratio)
  headline: "One year ahead, the copula's score is {ours} times that of an annual regression (paper: {paper})."
  wording: sizeable
  table: direct_annual/summary
  where: year == 1 and score in ['crps', 'qwcrps']
  column: ratio
  se: se
  below: 1
  figure: fig07

- id: direct_persistence
  section: "5.2"
  location: &summing_up Section 5.2, the summary at its end
  claim: The copula's lead over the annual regression is larger at high persistence than at low (difference of score ratios)
  table: direct_annual/summary
  where: year == 1 and score in ['crps', 'qwcrps'] and theta == 0.7
  minus: year == 1 and score in ['crps', 'qwcrps'] and theta == 0.1
  column: ratio
  se: se
  below: 0
  figure: fig07

- id: direct_later
  section: "5.2"
  location: *on_figure_7
  claim: From two years ahead, the copula and the annual regression do equally well (score ratio)
  table: direct_annual/summary
  where: year > 1 and score in ['crps', 'qwcrps']
  column: ratio
  se: se
  paper: ["1.0"]
  remarks: [*lenient]
  figure: fig07
  plot: {scale: ratio, label: "Direct, years 2 and 3"}

- id: direct_pit
  section: "5.2"
  location: *summing_up
  claim: The annual regression fails the calibration test at about the nominal rate (%)
  qualifier: overall
  table: direct_annual/calibration
  where: statistic == 'ks'
  column: 100 * rejection_rate
  se: 100 * se
  paper: ["5"]
  about: true
  figure: fig08
  plot: {scale: rate, label: "Calibration, direct"}

- id: direct_pit_nearer
  section: "5.2"
  location: *summing_up
  claim: The annual regression's calibration rejections are nearer to 5% than the copula's (difference of the distances, percentage points)
  qualifier: overall
  table: direct_annual/calibration
  where: statistic == 'ks'
  minus_table: monte_carlo/calibration
  minus: statistic == 'ks' and method == 'copula'
  column: abs(100 * rejection_rate.mean() - 5)
  below: 0
  figure: fig08

# The next four claims are judged on our simulation of the paper's AR(1). The column `formula` has the paper's equations.
- id: msfe_below_one
  section: "5.2"
  location: &on_the_formulas Section 5.2, after equations (16) and (17)
  claim: One year ahead, the ratio of mean squared forecast errors (MSFE) is below 1 for every rho
  analytic: true
  table: direct_annual/msfe
  where: year == 1
  column: simulated
  below: 1

- id: msfe_one_year
  section: "5.2"
  location: *on_the_formulas
  claim: One-year MSFE ratio for rho from 0.1 to 0.7
  analytic: true
  table: direct_annual/msfe
  where: year == 1 and 0.1 <= rho <= 0.7
  column: simulated
  paper: ["0.6", "0.8"]
  below: 1
  plot: {scale: ratio, label: "MSFE, one year"}

- id: msfe_two_years
  section: "5.2"
  location: *on_the_formulas
  claim: Two-year MSFE ratio for rho from -0.6 to 0.5
  analytic: true
  table: direct_annual/msfe
  where: year == 2 and -0.6 <= rho <= 0.5
  column: simulated
  paper: ["1.0"]
  plot: {scale: ratio, label: "MSFE, two years"}

- id: msfe_persistent
  section: "5.2"
  location: *on_the_formulas
  claim: Two years ahead, the MSFE of the quarterly model stays above 0.9 of the annual regression's, for AR(1) coefficients up to 0.8
  cause: formulas
  analytic: true
  table: direct_annual/msfe
  where: year == 2 and 0 < rho <= 0.8
  column: simulated
  above: 0.9
  remarks:
    - {says: "It is a matter of rounding: the paper's own equation (17) gives {ours} at rho = 0.8.", where: year == 2 and rho == 0.8, column: formula}

# Section 6.1: pairs of FRED-MD series.
- id: pairs_gain
  section: "6.1"
  location: &on_figures_9_and_10 Section 6.1, last paragraph but one
  claim: The median gain (%) over the bivariate systems is positive at every horizon
  # The sentence says "on average", but also that it holds for all horizons, samples and lags. So every cell counts.
  table: bivariate/summary
  where: &both_scores variant == 'baseline' and score in ['crps', 'qwcrps']
  column: median_gain
  above: 0
  remarks:
    - &shared_shocks
      says: >-
        Our block bootstrap over origins allows for the shocks that the systems share. Its 95% interval for the
        median QW-CRPS gain lies above zero in {held} of {cells} cells.
      table: bivariate/intervals
      where: variant == 'baseline'
      column: low
      mean: false
  figure: fig09

- id: pairs_majority
  section: "6.1"
  location: Section 1, the paragraph on the applications; section 7, third paragraph
  claim: The copula wins in most systems (%)
  table: bivariate/summary
  where: *both_scores
  column: 100 * share_won
  above: 50
  remarks: ["It is no further evidence: it holds exactly where the median gain is positive."]
  figure: fig09

- id: pairs_horizon
  section: "6.1"
  location: *on_figures_9_and_10
  claim: The median gain is larger four quarters ahead than one quarter ahead (difference, percentage points)
  table: bivariate/summary
  where: variant == 'baseline' and score in ['crps', 'qwcrps'] and quarter == 4
  minus: variant == 'baseline' and score in ['crps', 'qwcrps'] and quarter == 1
  column: median_gain
  above: 0
  figure: fig09

- id: pairs_qwcrps
  section: "6.1"
  location: *on_figures_9_and_10
  claim: Median QW-CRPS gain (%) over the bivariate systems, four quarters ahead
  headline: "The median QW-CRPS gain is {ours}% (paper: {paper})."
  cause: fred_md_width
  table: bivariate/summary
  where: variant == 'baseline' and score == 'qwcrps' and quarter == 4
  column: median_gain
  # The block bootstrap over origins, which is run for the QW-CRPS with fixed lags.
  interval: [low, high]
  interval_rows: {table: bivariate/intervals, where: variant == 'baseline' and quarter == 4}
  paper: ["10"]
  about: true
  above: 0
  figure: fig09
  plot: {scale: gain, label: "FRED-MD, QW-CRPS"}

- id: pairs_crps
  section: "6.1"
  location: *on_figures_9_and_10
  claim: Median CRPS gain (%) over the bivariate systems, four quarters ahead
  cause: fred_md_width
  table: bivariate/summary
  where: variant == 'baseline' and score == 'crps' and quarter == 4
  column: median_gain
  paper: ["5"]
  about: true
  above: 0
  figure: fig09
  plot: {scale: gain, label: "FRED-MD, CRPS"}

- id: pairs_interval
  section: "6.1"
  location: *on_figures_9_and_10
  claim: The 95% interval of the median gain tends to exclude zero (lower end of figure 9's notch, %)
  qualifier: tends
  table: bivariate/summary
  where: *both_scores
  column: median_gain - 1.57 * (upper_quartile - lower_quartile) / sqrt(systems)
  above: 0
  remarks: ["A notch treats the systems as independent.", *shared_shocks]
  figure: fig09

- id: pairs_quartile
  section: "6.1"
  location: *on_figures_9_and_10
  claim: The lower quartile of the systems' gains (%) tends to lie above zero
  cause: fred_md_width
  qualifier: tends
  table: bivariate/summary
  where: *both_scores
  column: lower_quartile
  above: 0
  remarks:
    - {says: "For the QW-CRPS it is positive in {held} of {cells} cells.", where: variant == 'baseline' and score == 'qwcrps', mean: false}
    - {says: "For the CRPS it is positive in {held} of {cells}.", where: variant == 'baseline' and score == 'crps', mean: false}
  figure: fig09

- id: pairs_reject_qwcrps
  section: "6.1"
  location: *on_figures_9_and_10
  claim: Share of systems (%) in which a test rejects that the copula and the benchmark have equal QW-CRPS
  headline: "The difference is significant in {ours}% of systems (paper: {paper})."
  cause: fred_md_width
  # The sentence says "hovering", but also that it holds across all samples and horizons. So every cell counts.
  table: bivariate/summary
  where: variant == 'baseline' and score == 'qwcrps'
  column: 100 * rejection_rate
  se: 100 * rejection_se
  paper: ["60", "80"]
  about: true
  above: 5
  figure: fig10
  plot: {scale: rate, label: "FRED-MD tests, QW-CRPS"}

- id: pairs_reject_crps
  section: "6.1"
  location: *on_figures_9_and_10
  claim: Share of systems (%) in which a test rejects that the copula and the benchmark have equal CRPS
  cause: fred_md_width
  table: bivariate/summary
  where: variant == 'baseline' and score == 'crps'
  column: 100 * rejection_rate
  se: 100 * rejection_se
  paper: ["50", "60"]
  about: true
  above: 5
  figure: fig10
  plot: {scale: rate, label: "FRED-MD tests, CRPS"}

- id: pairs_favour
  section: "6.1"
  location: *on_figures_9_and_10
  claim: Most rejections (%) favour the copula
  table: bivariate/summary
  where: *both_scores
  column: 100 * copula_better / rejection_rate
  above: 50
  figure: fig10

- id: pairs_determinant
  section: "6.1"
  location: Section 6.1, last paragraph
  claim: The matrix's determinant is small, in the lowest bin of figure 6, for most systems (median)
  analytic: true
  table: bivariate/summary
  where: variant == 'baseline'
  column: median_determinant
  below: 0.1
  remarks: ["This can hardly fail, since the forecasts are cumulative: white noise would give 1/12!, or 2e-9."]
  figure: fig11

# Section 6.2: Inflation-at-Risk.
- id: inflation_qwcrps
  section: "6.2"
  location: &inflation_results Section 6.2, last paragraph but one
  claim: Ratio of the copula's QW-CRPS to the benchmark's
  headline: "The copula's QW-CRPS is {ours} times the benchmark's (paper: {paper})."
  cause: inflation_penalty
  table: inflation_at_risk/summary
  where: variant == 'baseline' and score == 'qwcrps'
  column: ratio
  interval: [low, high]
  paper: ["0.79"]
  below: 1
  remarks:
    - &our_penalty_and_data >-
      The lasso's penalty is our choice, picked after six rules had been run. Unlike equation (20), it centres the
      regressors and leaves the constant free. Our data are also not exactly the paper's.
  figure: figV2
  plot: {scale: ratio, label: "Inflation, QW-CRPS"}

- id: inflation_qs10
  section: "6.2"
  location: *inflation_results
  claim: Ratio of the copula's lower-tail score, QS(10%), to the benchmark's
  cause: inflation_penalty
  table: inflation_at_risk/summary
  where: variant == 'baseline' and score == 'qs10'
  column: ratio
  interval: [low, high]
  paper: ["0.72"]
  below: 1
  remarks: [*our_penalty_and_data]
  figure: figV2
  plot: {scale: ratio, label: "Inflation, QS(10%)"}

- id: inflation_qs90
  section: "6.2"
  location: *inflation_results
  claim: Ratio of the copula's upper-tail score, QS(90%), to the benchmark's
  cause: inflation_penalty
  table: inflation_at_risk/summary
  where: variant == 'baseline' and score == 'qs90'
  column: ratio
  interval: [low, high]
  paper: ["0.85"]
  below: 1
  remarks:
    - says: "The direction comes from 2022 alone: without that year, the ratio is {ours}."
      if_sign_changes: true
      table: inflation_at_risk/forecasts
      where: variant == 'baseline' and year != 2022
      column: qs90.where(method == 'copula').mean() / qs90.where(method == 'benchmark').mean()
    - *our_penalty_and_data
  figure: figV2
  plot: {scale: ratio, label: "Inflation, QS(90%)"}

- id: inflation_crps
  section: "6.2"
  location: *inflation_results
  claim: Ratio of the copula's CRPS to the benchmark's
  cause: inflation_penalty
  table: inflation_at_risk/summary
  where: variant == 'baseline' and score == 'crps'
  column: ratio
  interval: [low, high]
  paper: ["0.91"]
  below: 1
  remarks: [*our_penalty_and_data]
  figure: figV2
  plot: {scale: ratio, label: "Inflation, CRPS"}

- id: inflation_significant
  section: "6.2"
  location: *inflation_results
  claim: The gains under all four scores are significant at 1% (p-values)
  headline: "The difference is significant at 1% for {held} of {cells} scores (paper: all)."
  cause: inflation_penalty
  table: inflation_at_risk/summary
  where: variant == 'baseline'
  column: p_value
  below: 0.01
  remarks: [*our_penalty_and_data]
  figure: figV2

- id: inflation_six_lags
  section: "6.2"
  location: Section 6.2, footnote 11
  claim: Six lags of inflation leave the score ratios as they are (difference)
  table: inflation_at_risk/summary
  variant: six_lags
  where: variant == 'six_lags'
  minus: variant == 'baseline'
  column: ratio
  paper: ["0.0"]
  figure: figV2

- id: inflation_unadjusted
  section: "6.2"
  location: Section 6.2, footnote 10
  claim: The CPI without seasonal adjustment leaves the score ratios as they are (difference)
  table: inflation_at_risk/summary
  variant: unadjusted_cpi
  where: variant == 'unadjusted_cpi'
  minus: variant == 'baseline'
  column: ratio
  paper: ["0.0"]
  figure: figV2

- id: inflation_examples
  section: "6.2"
  location: &on_figure_12 Section 6.2, last paragraph
  claim: The copula forecasts inflation in 2001 and 2011 better than the benchmark (reduction in CRPS and QW-CRPS)
  cause: inflation_penalty
  table: inflation_at_risk/forecasts
  where: &benchmark_examples variant == 'baseline' and method == 'benchmark' and year in [2001, 2011]
  minus: &copula_examples variant == 'baseline' and method == 'copula' and year in [2001, 2011]
  column: [crps, qwcrps]
  above: 0
  remarks:
    - &scores_of_2001
      says: "In 2001 our copula loses to the benchmark on {held} of the {cells} scores."
      where: variant == 'baseline' and method == 'copula' and year == 2001
      minus: variant == 'baseline' and method == 'benchmark' and year == 2001
      column: [crps, qwcrps, qs10, qs90]
  figure: fig12

- id: inflation_misses
  section: "6.2"
  location: *on_figure_12
  claim: The benchmark gives the inflation of 2001 and 2011 no probability (% in the tail beyond the outcome)
  cause: inflation_penalty
  table: inflation_at_risk/forecasts
  where: *benchmark_examples
  column: 50 - 100 * abs(pit - 0.5)
  paper: ["0"]
  below: 5
  remarks: [*our_penalty_and_data]
  figure: fig12
  plot: {scale: rate, label: "Inflation, tail probability"}

- id: inflation_tails
  section: "6.2"
  location: *on_figure_12
  claim: The copula puts more probability than the benchmark beyond the outcomes of 2001 and 2011 (difference, percentage points)
  table: inflation_at_risk/forecasts
  where: *copula_examples
  minus: *benchmark_examples
  column: 50 - 100 * abs(pit - 0.5)
  above: 0
  remarks:
    - &every_year
      says: "The same holds in {held} of all {cells} years."
      where: variant == 'baseline' and method == 'copula'
      minus: variant == 'baseline' and method == 'benchmark'
    - A wider density nearly always passes this check.
    - *scores_of_2001
  figure: fig12

- id: inflation_asymmetry
  section: "6.2"
  location: *on_figure_12
  claim: The copula's densities for 2001 and 2011 are more asymmetric than the benchmark's (difference in quantile skewness)
  wording: sizeable
  table: inflation_at_risk/forecasts
  where: *copula_examples
  minus: *benchmark_examples
  column: abs(q95 + q05 - 2 * q50) / (q95 - q05)
  above: 0
  remarks: [*every_year]
  figure: fig12

# Section 6.3: Growth-at-Risk.
- id: growth_qwcrps
  section: "6.3"
  location: &growth_results Section 6.3, last paragraph
  claim: QW-CRPS gain (%) for annual GDP growth
  cause: growth_correlation
  table: growth_at_risk/summary
  where: variant == 'baseline' and score == 'qwcrps'
  column: 100 * (1 - ratio)
  interval: &of_the_gain [100 * (1 - high), 100 * (1 - low)]
  paper: ["2.3"]
  about: true
  above: 0
  remarks:
    - says: "The sign changes on a later vintage of the data, where the reference run's gain over the same years is {ours}%."
      if_sign_changes: true
      table: reference/since_the_paper/summary
      where: application == 'growth_at_risk' and period == 'paper' and score == 'qwcrps'
  figure: figV3
  plot: {scale: gain, label: "Growth, QW-CRPS"}

- id: growth_crps
  section: "6.3"
  location: *growth_results
  claim: CRPS gain (%) for annual GDP growth
  cause: growth_correlation
  table: growth_at_risk/summary
  where: variant == 'baseline' and score == 'crps'
  column: 100 * (1 - ratio)
  interval: *of_the_gain
  paper: ["2.5"]
  about: true
  above: 0
  remarks:
    - says: "The sign changes on a later vintage of the data, where the reference run's gain over the same years is {ours}%."
      if_sign_changes: true
      table: reference/since_the_paper/summary
      where: application == 'growth_at_risk' and period == 'paper' and score == 'crps'
  figure: figV3
  plot: {scale: gain, label: "Growth, CRPS"}

- id: growth_qs10
  section: "6.3"
  location: *growth_results
  claim: Gain (%) in the lower-tail score, QS(10%), for annual GDP growth
  headline: "The gain in the lower tail is {ours}% (paper: {paper})."
  cause: growth_correlation
  table: growth_at_risk/summary
  where: variant == 'baseline' and score == 'qs10'
  column: 100 * (1 - ratio)
  interval: *of_the_gain
  paper: ["25"]
  about: true
  above: 0
  figure: figV3
  plot: {scale: gain, label: "Growth, QS(10%)"}

- id: growth_correlation
  section: "6.3"
  location: &on_figure_13 Section 6.3, last paragraph but one
  claim: Rank correlation (%) between adjacent quarters, in the matrix for 2008
  headline: "Adjacent quarters have a correlation of {ours}% (paper: {paper})."
  cause: growth_correlation
  table: growth_at_risk/matrices
  where: variant == 'baseline' and year == 2008 and horizon == other_horizon + 1
  column: 100 * correlation
  # Fisher's z, with the variance 1.06 / (n - 3) of a rank correlation. The paper's design has 56 PIT vectors for 2008.
  interval:
    - 100 * tanh(arctanh(correlation) - 1.96 * sqrt(1.06 / (56 - 3)))
    - 100 * tanh(arctanh(correlation) + 1.96 * sqrt(1.06 / (56 - 3)))
  paper: ["50", "60"]
  about: true
  above: 0
  imposed_by: [stated_correlation]
  plot: {scale: rate, label: "Growth, correlation"}

- id: growth_2008
  section: "6.3"
  location: *on_figure_13
  claim: The copula gives growth as low as 2008's more probability than the benchmark does (difference, percentage points)
  wording: sizeable
  table: growth_at_risk/forecasts
  where: variant == 'baseline' and year == 2008 and method == 'copula'
  minus: variant == 'baseline' and year == 2008 and method == 'benchmark'
  column: 100 * pit
  above: 0
  figure: fig13
