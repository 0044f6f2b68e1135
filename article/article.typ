// `snakemake article` builds this. Each of our results is read from reference/; the paper's values are typed in.

#import "layout.typ": layout, ruled-table
#import "numbers.typ": *

#let run = json("reference/run.json")
#let claims = read-table("claims")
#let simulated = read-table("monte_carlo/summary")
#let accuracy = rows(read-table("monte_carlo/accuracy"), score: ("qwcrps", "qs10"))
#let large-samples = read-table("monte_carlo/large_samples")
#let calibration = rows(read-table("monte_carlo/calibration"), statistic: "ks")
#let calibration-on-r = rows(read-table("monte_carlo/calibration_on_r"), statistic: "ks")
#let fred-md = rows(read-table("bivariate/summary"), sample: "full", lags: "4")
#let inflation = read-table("inflation_at_risk/summary")
#let inflation-years = read-table("inflation_at_risk/forecasts")
#let growth = read-table("growth_at_risk/summary")
#let correlations = rows(read-table("growth_at_risk/correlations"), year: 2008)
#let estimators = rows(read-table("extensions/estimators"), estimator: ("spearman", "perfect"))

#let claim-range(id, digits) = span(("ours_min", "ours_max").map(end => value(claims, end, id: id)), digits)
#let claim-value(id, digits) = fixed(value(claims, "ours_min", id: id), digits)
#let count(..conditions) = rows(claims, ..conditions).len()

#let fred-gain(variant, score) = fixed(value(fred-md, "median_gain", variant: variant, score: score, quarter: 4), 1)
#let fred-rejections(variant, score) = percent(mean(fred-md, "rejection_rate", variant: variant, score: score))
#let fred-coverage(method, variant: "baseline") = {
  let table = rows(read-table("bivariate/coverage"), variant: variant, sample: "full", lags: "4", method: method)
  percent(values(table, "covered").sum() / values(table, "forecasts").sum())
}
#let cpi(score, column: "ratio", variant: "baseline") = value(inflation, column, variant: variant, score: score)
#let gdp(score, column: "ratio", variant: "baseline") = value(growth, column, variant: variant, score: score)
#let correlation(name) = span(("lowest", "highest").map(end => value(correlations, end, reading: name)), 2)
#let against-optimal(theta) = percent(mean(
  accuracy, "rejection_rate", theta: theta, method: "copula", optimal: "y_and_x", score: "qwcrps",
))
#let covered(application, method) = whole(value(
  read-table(application + "/coverage"), "covered", variant: "baseline", method: method,
))
#let cpi-scores = ("qwcrps", "crps", "qs10", "qs90")

#check("three of the four inflation gains are significant at 1%, and not that in the upper tail",
  cpi-scores.filter(score => cpi(score, column: "p_value") < 0.01) == ("qwcrps", "crps", "qs10"))
#check("the paper's four inflation ratios lie inside our intervals",
  cpi-scores.zip((0.79, 0.91, 0.72, 0.85)).all(((score, paper)) => (
    cpi(score, column: "low") < paper and paper < cpi(score, column: "high")
  )))
#check("the growth correlation cannot be told from zero", value(claims, "interval_low", id: "growth_correlation") < 0)
#check("the FRED-MD gain is about half the paper's", calc.abs(float(fred-gain("baseline", "qwcrps")) - 5) < 1.5)

#show: layout.with([A replication of “Density forecast transformations”])

#pad(x: 0.9cm, y: 0.2cm)[
  #set text(size: 10pt)
  *Abstract.* Mogliani and Odendahl (2024) join direct density forecasts across horizons with a Gaussian copula, and
  report that forecasts of annual averages and similar targets then beat those that assume independence. We rebuilt
  every figure from the paper's text, without its code. The main conclusion replicates: where forecast errors are
  persistent, the copula gains. The simulated gains are about as printed. For US inflation the copula lowers the
  tail-weighted score by #percent(1 - cpi("qwcrps"))%, as in the paper, and three of its four gains are significant at 1%.
  Two applications replicate only in part. On FRED-MD our gains are about half the paper's, perhaps because its monthly
  densities are narrower than ours. For GDP growth we find a correlation between quarters of #correlation("baseline")
  where the paper has 0.5 to 0.6, and we cannot explain the difference. We add one qualification. For FRED-MD and
  inflation, assuming perfect dependence does as well as estimating the copula. In simulations with weak, moderate or
  negative dependence, it does far worse.
]

#ruled-table(
  [The main results. A gain is the percentage by which the copula lowers the mean score of forecasts that assume
    independence. It refers to the tail-weighted score, QW-CRPS, unless another is named.],
  columns: (2.25cm, 4.35cm, 1.8cm, 2.1cm, 1fr),
  align: left,
  ([Study], [Result], [Paper], [Ours], [Does it replicate?]),
  (
    ([Simulations], [Gain, persistent processes], [5 to 15], claim-range("mc_qwcrps", 0), [Yes, within our tolerance.]),
    ([], [Rejections against the optimal forecast (%)], [about 5], against-optimal(0.7),
      [No. The optimal forecast knows more, and the test detects it.]),
    ([FRED-MD], [Median gain, four quarters], [about 10], fred-gain("baseline", "qwcrps"),
      table.cell(rowspan: 2)[In sign, not in size. Narrower monthly densities give the paper's numbers.]),
    ([], [Significant differences (%)], [60 to 80], fred-rejections("baseline", "qwcrps")),
    ([Inflation], [Gain], [21], gain(cpi("qwcrps")), [Yes, under a penalty of our choosing.]),
    ([], [Gain at the 90% quantile], [15], gain(cpi("qs90")), [In sign. Ours is not significant.]),
    ([GDP growth], [Correlation of quarters], [0.5 to 0.6], correlation("baseline"), [No, and the cause is unknown.]),
    ([], [Gain at the 10% quantile], [about 25], gain(gdp("qs10")), [In sign. The weak correlation accounts for the difference.]),
  ),
) <main>

= The method and this replication

A direct forecasting model gives one predictive density for each horizon, and says nothing about how the horizons move
together. Drawing from these densities independently, which is the paper's _benchmark_, makes the density of an annual
average too narrow whenever forecast errors are positively correlated. The paper's remedy has three steps. It evaluates
each past forecast's distribution function at the outcome, which gives the probability integral transform (PIT). It takes
the rank correlations of the PITs across horizons as the matrix $R$ of a Gaussian copula. It then draws joint paths from
that copula and today's densities, and computes the target on each path. Forecasts are judged by the continuous ranked
probability score (CRPS), by its tail-weighted version (QW-CRPS; Gneiting and Ranjan, 2011), and by the quantile scores
QS(10%) and QS(90%). Lower scores are better, so a _ratio_ of copula to benchmark below 1 favours the copula.

We had the text of the paper's first version on arXiv, but neither its images nor its code. *The authors have not been
contacted*, and have no part in this work. Our _baseline_ follows the text at the paper's full sample sizes. Where it
missed, we tried other interpretations, and kept some as _variants_. A variant found by such a search shows what could
give the paper's numbers. It is no evidence of what the authors did. We also judge #claims.len() claims of the paper by
one written rule. The claims and their kinds are model-labelled: a language model selected and classified them.

= Data

The FRED-MD exercise uses the paper's vintage of February 2023 (McCracken and Ng, 2016). The archived file has lost one
series, which leaves 100 of the paper's 101, and our random pairs cannot be the authors'. The growth application uses
the data file of Adrian, Boyarchenko and Giannone (2019). For inflation the paper states no vintage. We take what the
same FRED-MD file holds, and ten further series from copies made between 2023 and 2026. One of the 23 predictors,
MVATOTASSS, was not available. All these files are third parties' copies, fixed by their checksums.

= Findings by section

#let tally(kind) = [#count(kind: kind, verdict: "reproduced") of #count(kind: kind)]
We reproduce #tally("analytic") analytic results, #tally("direction") claims that state only a direction, and
#tally("value") claims that state a value. Another #count(kind: "value", verdict: "direction only") values have the
paper's direction but not its size. These counts flatter the match in size, since most of the values that we reproduce say
only that two results are alike or that a gain is nil. @overview shows the numbers behind them. The sign § refers to the paper's sections.

#figure(image("overview.pdf", width: 100%), placement: auto, caption: [
  The paper's values beside ours. Two joined markers give the range over the designs or horizons that a claim covers.
]) <overview>

#let msfe = fixed(value(read-table("direct_annual/msfe"), "formula", rho: 0.8, year: 2), 3)
*The AR(1) example (§2)* replicates. With a coefficient of 0.6 and twelve horizons, the CRPS gain is
#claim-value("ar_crps", 1)% (paper: about 7), and the gains in the tails are #claim-range("ar_tails", 1)% (15 to 18).

*The Monte Carlo study (§4)* replicates in its score ratios. There is no gain when the persistence $theta$ is 0.1. At
0.4 and 0.7, the QW-CRPS gains for annual averages are #claim-range("mc_qwcrps", 1)% (5 to 15), and the CRPS gains
#claim-range("mc_crps", 1)% (3 to 7). Skewed errors and the year-on-year target change them little, as the paper says.
At $theta = 0.7$ the benchmark fails the calibration test in
#percent(mean(calibration, "rejection_rate", method: "benchmark", theta: 0.7))% of samples, while the copula fails it
about as often as the true forecast does (@calibration-gap). The tests against the optimal forecast do not replicate
(@optimal-gap).

*The robustness checks (§5)* largely replicate. The copula gains at every sample size. Its gain is large when the
determinant of $R$ is small, and vanishes as the determinant nears 1. Against a regression on annual averages, its score
ratio is #claim-range("direct_one_year", 2) one year ahead and #claim-range("direct_later", 2) beyond that. The paper
likewise finds a strong gain in the first year and similar results later.

#let intervals = rows(read-table("bivariate/intervals"), variant: "baseline")
#let interval(end) = fixed(value(intervals, end, sample: "full", quarter: 4), 1)
#check("every FRED-MD interval includes zero", values(intervals, "low").all(low => low < 0))
*The FRED-MD exercise (§6.1)* replicates in direction. The median gain is positive at every horizon and rises with
it, and the copula wins in #claim-range("pairs_majority", 0)% of the 1,300 systems. But the gains are about half the
paper's, and far fewer are significant (@fred-table). The notches of our box plots exclude zero, as the paper's intervals
for the median do. A notch treats the systems as independent, however, although they share their series and shocks. Our
block bootstrap over forecast origins allows for that, and its 95% interval includes zero at every horizon in both
samples. Four quarters ahead in the full sample, it runs from #interval("low") to #interval("high")%.

*Inflation-at-Risk (§6.2)* largely replicates. The copula gains under all four scores, and three of the gains are
significant at 1%, where the paper has four (@cpi-table). Our QW-CRPS ratio is the paper's to its printed digits. The other
three are not, but all four of the paper's ratios lie inside our 95% intervals.

*Growth-at-Risk (§6.3)* replicates least. Our gains have the paper's sign, and the QW-CRPS gain of
#gain(gdp("qwcrps"))% is close to its 2.3%. But the correlation on which they rest is far weaker, and that gain turns into
a loss of #gain(2 - value(read-table("since_the_paper/summary"), "ratio",
  application: "growth_at_risk", period: "paper", score: "qwcrps"))% on a later vintage of the data. At the 90% quantile,
which the paper does not report, the copula scores #percent(gdp("qs90") - 1)% worse than the benchmark.

= The gaps, in order of importance

The more interpretations are tried, the less a match means, so we give their number for each gap. The counts are
approximate, because most were rough trials that are not in the repository.

== The correlation between quarters of GDP growth

The paper reports a rank correlation of 0.5 to 0.6 between the PITs of adjacent quarters, in its forecast for 2008. Ours
is #correlation("baseline"), and cannot be told from zero. Quarterly growth itself has a correlation of only
#correlation("growth_itself") in those years, which leaves little room for more in its forecast errors.

One possible cause is the target. The paper speaks of quarter-on-quarter growth, but Adrian et al. forecast _average_ growth
over the next $h$ quarters. Such averages overlap, and their PITs have a correlation of #correlation("average"), which is too
high. Aligned by target date they give #correlation("average_aligned_by_target_date"). Kendall's tau of those PITs comes
closest, at #correlation("average_kendall"), but the paper uses its rank correlation as the copula's parameter, which Spearman's
nearly is and Kendall's is not. None of about 70 interpretations gives the paper's range, including a rolling window of
32 PITs and the use of fourth-quarter origins alone.

As a diagnostic, we imposed the matrix $0.5^(|i - j|)$ on the baseline's densities. That gives about the paper's gain
for two of the three scores (@gdp-table), so the gap lies mostly in the matrix. It does not close the gap, since it assumes the
number in question.

#let gdp-row(label, variant) = (label, ..("qwcrps", "crps", "qs10").map(score => gain(gdp(score, variant: variant))))
#ruled-table(
  [Growth-at-Risk: gains in per cent, 2002 to 2015. With 14 years, none is precise.],
  ([], [QW-CRPS], [CRPS], [QS(10%)]),
  (
    ([The paper], [2.3], [2.5], [25]),
    gdp-row([Baseline: growth in quarter $t + h$], "baseline"),
    ([#h(1em) 95% interval], ..("qwcrps", "crps", "qs10").map(score => (
      gain(gdp(score, column: "high")) + " to " + gain(gdp(score, column: "low"))
    ))),
    gdp-row([Average growth, turned back into quarters (`average`)], "average"),
    gdp-row([Average growth, used as quarterly (`average_as_qoq`)], "average_as_qoq"),
    gdp-row([Diagnostic: the paper's correlation (`stated_correlation`)], "stated_correlation"),
  ),
) <gdp-table>

== The size of the FRED-MD gains

#let widths = rows(read-table("bivariate/widths"), sample: "full", quarter: 4, score: "qwcrps")
#let diagnosis = rows(read-table("bivariate/diagnosis"), subset: "all", sample: "full", quarter: 4)
#let sqrt-rejections(quarter) = percent(value(fred-md, "rejection_rate", variant: "sqrt_h", score: "qwcrps", quarter: quarter))
The benchmark ignores a strong positive dependence, so its quarterly density is always the narrower of the two. If the
monthly densities are too narrow as well, the copula gains more by widening them. The paper does not say how it estimates
the predictive variance. We use the residual variance of each horizon's own regression.

Three ways of narrowing the densities each bring the paper's numbers close (@fred-table). They are the best of about 57
interpretations. The most plausible is `sqrt_h`, which multiplies the one-month regression's standard deviation by $sqrt(h)$. It has no
tuned constant, and it also gives the paper's positive lower quartiles, which the baseline has for the QW-CRPS mostly and for
the CRPS never. It misses in the first quarter, where #sqrt-rejections(1)% of the tests reject, against #sqrt-rejections(4)% in the
fourth. Its larger gain comes with worse calibration: the copula's 90% interval holds #fred-coverage("copula", variant: "sqrt_h")% of
outcomes, against #fred-coverage("copula")% in the baseline.

The variant `window_60` fits each regression on $60 - h$ months, a number that the paper prints for the sample of PITs,
but this would make the paper's full and Great Moderation samples give identical results. The diagnostic `narrow` simply multiplies our standard deviations
by 0.75. The errors are then #fixed(value(widths, "median_spread", width: 0.75), 1) times as large as the copula forecast
expects, against #fixed(value(widths, "median_spread", width: 1), 1) in the baseline. If this is the cause, about half of
the printed gain is a repair of overconfident monthly densities.

#let fred-row(label, variant) = (
  label, fred-gain(variant, "qwcrps"), fred-gain(variant, "crps"),
  fred-rejections(variant, "qwcrps"), fred-rejections(variant, "crps"),
)
#ruled-table(
  [FRED-MD, full sample with four lags, in per cent. Gains are medians over the systems, four quarters ahead.
    Rejections of equal accuracy are averaged over the four quarters.],
  ([], [Gain,\ QW-CRPS], [Gain,\ CRPS], [Rejections,\ QW-CRPS], [Rejections,\ CRPS]),
  (
    ([The paper], [about 10], [about 5], [60 to 80], [50 to 60]),
    fred-row([Baseline], "baseline"),
    fred-row([Data through the first month (`first_month`)], "first_month"),
    fred-row([60 months of PITs (`t_r_60`)], "t_r_60"),
    fred-row([Found by search: `sqrt_h`], "sqrt_h"),
    fred-row([Found by search: `window_60`], "window_60"),
    fred-row([Diagnostic: `narrow`], "narrow"),
  ),
) <fred-table>

Narrow densities are not the only route to these numbers. Outcomes simulated from the baseline's own copula forecasts give
a gain of #fixed(value(diagnosis, "median_gain", case: "ideal"), 1)% and
#percent(value(diagnosis, "rejection_rate", case: "ideal"))% rejections. The actual errors behave less well: even rescaled
with hindsight to the right size, they give #fixed(value(diagnosis, "median_gain", case: "rescaled"), 1)%. No group of
series reaches the paper's gain. We also ruled out the removal of outliers, other formulas for the I(2) series, other
definitions of the gain, two other quarterly targets, two other variance estimates, and tests without a HAC correction.

== The upper tail of inflation, and the example of 2001

#let qs90-before-2022(method) = mean(inflation-years, "qs90", variant: "baseline", method: method, year: range(1986, 2022))
#let scores-in(year, method) = cpi-scores.map(score => value(inflation-years, score, variant: "baseline", year: year, method: method))
#let wins-in(year) = scores-in(year, "copula").zip(scores-in(year, "benchmark")).map(((ours, theirs)) => ours < theirs)
#check("the copula loses on all scores in 2001", wins-in(2001) == (false, false, false, false))
#check("the copula wins on all scores but QS(10%) in 2011", wins-in(2011) == (true, true, false, true))
Our gain at the 90% quantile is far from significant, and owes its sign to one year: without 2022 the ratio is
#fixed(qs90-before-2022("copula") / qs90-before-2022("benchmark"), 2). The paper also shows 2001 and 2011 as years in which
the benchmark gave the outcome no probability. We agree for 2011, when the copula wins on all scores but the QS(10%). In
2001 our benchmark puts #percent(value(inflation-years, "pit", variant: "baseline", year: 2001, method: "benchmark"))%
below the outcome, and the copula loses on all four.

#let l1qr-misses = values(inflation-years, "pit", variant: "l1qr", method: "benchmark").filter(pit => calc.min(pit, 1 - pit) < 0.001)
#check("all four gains are significant under l1qr", values(inflation, "p_value", variant: "l1qr").all(p => p < 0.01))
A possible cause is the lasso's penalty. As printed, it depends on the units of the data, so we had to choose a rule
(@choices). *We chose ours after six rules had been run*, and the five other penalties and windows that we report all miss the
paper's QW-CRPS ratio, so that exact match is weak evidence. The best of about 31 interpretations is `l1qr`, a much smaller
penalty. It makes all four gains significant, and gives both example years almost no probability under the benchmark. But it
misses three of the four ratios, and its benchmark puts #l1qr-misses.len() of the 37 outcomes in a tail of less than 0.1%, so two
such years say little. Our data also lack one predictor, and may be of another vintage.

#let cpi-row(label, variant) = (label, ..cpi-scores.map(score => fixed(cpi(score, variant: variant), 2)))
#ruled-table(
  [Inflation-at-Risk: score ratios, 1986 to 2022. The p-values test for equal accuracy (Giacomini and White, 2006).],
  ([], [QW-CRPS], [CRPS], [QS(10%)], [QS(90%)]),
  (
    ([The paper (every p-value below 0.01)], [0.79], [0.91], [0.72], [0.85]),
    cpi-row([Baseline], "baseline"),
    ([#h(1em) 95% interval], ..cpi-scores.map(score => span(("low", "high").map(end => cpi(score, column: end)), 2))),
    ([#h(1em) p-value], ..cpi-scores.map(score => p-value(cpi(score, column: "p_value")))),
    cpi-row([Twice the penalty (`c2`)], "c2"),
    cpi-row([Found by search: `inside_window`], "inside_window"),
    cpi-row([Found by search: `l1qr`], "l1qr"),
  ),
) <cpi-table>

== Rejections against the optimal forecast <optimal-gap>

#let rejections(table, optimal, year) = percent(value(
  table, "rejection_rate",
  theta: 0.7, method: "copula", optimal: optimal, target: "annual_average", year: year, score: "qwcrps",
))
#let normal = rows(accuracy, errors: "normal")
In the paper's simulations, the rate at which a test tells the copula from the optimal forecast falls to about 5% as
persistence rises. Ours is flat: #against-optimal(0.1)% at $theta = 0.1$ and #against-optimal(0.7)% at 0.7. We think a rate
above 5% should be expected, because the optimal forecast is truly better and the test has power. Take the annual average
with Normal errors and $theta = 0.7$. One year ahead, the cause is the variable $X$ that the forecasting model omits: the
rate falls from #rejections(normal, "y_and_x", 1)% to #rejections(normal, "y_only", 1)% when the optimal forecast does not see
$X$ either. Further ahead it is estimation error: with ten times the regression window and forty times the PITs, the
two-year rate falls from #rejections(normal, "y_and_x", 2)% to #rejections(large-samples, "y_and_x", 2)%. The rest is in line
with the size of a HAC test on 50 overlapping forecasts, but we have not isolated it. None of about 27 interpretations gives 5%,
among them a small-sample correction, an uncentred variance, a bandwidth counted in quarters, and a process without $X$.

== Smaller gaps in the simulations and formulas

#let power(score) = percent(mean(accuracy, "rejection_rate", theta: 0.7, method: "benchmark", optimal: "y_and_x", score: score))
- The paper calls its results for the QS(10%) and for year-on-year growth very similar to the main ones. The score ratios
  are, and so are #whole(value(claims, "cells_held", id: "mc_yoy_tests")) of
  #whole(value(claims, "cells", id: "mc_yoy_tests")) year-on-year rejection rates. But the test has far less power under the
  QS(10%). At $theta = 0.7$ it rejects the benchmark in #power("qs10")% of samples, against #power("qwcrps")% under the QW-CRPS.
- Sample sizes matter more than the paper suggests. Three years ahead, the QW-CRPS gain runs from
  #span(values(read-table("robustness/summary"), "gain", year: 3, score: "qwcrps"), 1)% over its grid. A longer regression window
  lowers the gain a little, where the paper sees a slight rise. Its conclusion that the number of PITs matters more does hold.
- The CRPS gain is below the paper's range one year ahead at $theta = 0.4$, where the dependence is weak.
- Two remarks on formulas hold only loosely. With a negative AR(1) coefficient, the gain rises with the horizon in uneven steps
  but never falls. The two-year ratio of mean squared errors is #msfe at $rho = 0.8$, just short of the stated 0.9.

== Calibration: a gap that supports the paper <calibration-gap>

#let rejected(method, ..conditions) = percent(mean(calibration, "rejection_rate", method: method, ..conditions), digits: 1)
#let by-year(method) = [#rejected(method, year: 1), #rejected(method, year: 2) and #rejected(method, year: 3)%]
#let direct(name) = percent(mean(read-table("direct_annual/" + name), "rejection_rate", statistic: "ks"), digits: 1)
#check("the copula is rejected about as often as the true forecast",
  calc.abs(float(rejected("copula")) - float(rejected("optimal"))) < 1)
The paper finds that the test of Rossi and Sekhposyan (2019) rejects the copula only slightly more often than 5%. We find
#by-year("copula") one, two and three years ahead. But the same test rejects the optimal forecast, which is the _true_ density, in #by-year("optimal") of
samples. The excess thus belongs to the test, which is oversized for 50 overlapping forecasts, and the copula is rejected
about as often as the truth. An earlier version of the test's code, one of three forms that we tried, centres the bootstrap on
the uniform distribution and not on the empirical one. It lowers the copula's mean rate from #rejected("copula") to
#percent(mean(calibration-on-r, "rejection_rate", method: "copula"), digits: 1)%. It also moves the annual regression's from
#direct("calibration") to #direct("calibration_on_r")%, whereas the paper has that rate nearer to 5% than the copula's.

= What is new <new>

== When does estimating the matrix pay?

The paper's only alternative to the estimated matrix is independence. The opposite extreme is a more serious rival. _Perfect dependence_
sets every correlation to 1, so that each quantile of an average is the average of the quantiles. It needs no PITs and no estimation.

#let rival(design, score: "qwcrps", ..conditions) = rows(estimators, design: design, score: score, ..conditions)
#let rival-row(label, table) = (
  label,
  ..("spearman", "perfect").map(name => fixed(value(table, "ratio", estimator: name), 3)),
  [#fixed(value(table, "minus_spearman", estimator: "perfect"), 3)
    (#fixed(value(table, "minus_spearman_se", estimator: "perfect"), 3))],
)
#let t-statistic(table) = (
  value(table, "minus_spearman", estimator: "perfect") / value(table, "minus_spearman_se", estimator: "perfect")
)
#let applications = ("fred_md", "inflation_at_risk", "growth_at_risk")
#check("perfect dependence is within two standard errors of the copula in each application",
  applications.all(name => calc.abs(t-statistic(rival(name))) < 2))
#check("the copula has the better energy score in each application",
  applications.all(name => t-statistic(rival(name, score: "energy")) > 2))
#ruled-table(
  [QW-CRPS ratios to the benchmark. The simulations have Normal errors and 50 PITs, and average over three years.
    For FRED-MD the ratio is a mean over systems and quarters, with the matrix estimated once a year.
    The comparison has its own random draws, so a last digit can differ from the results above.],
  columns: (1fr, auto, auto, auto),
  ([], [The paper's copula], [Perfect dependence], [Difference (s.e.)]),
  (
    rival-row([Simulated AR(1), coefficient −0.6], rival("negative", theta: -0.6, t_r: 50)),
    ..(0.1, 0.4, 0.7).map(level => rival-row([The paper's simulation, $theta = #level$], rival("paper", theta: level, t_r: 50))),
    rival-row([FRED-MD], rival("fred_md")),
    rival-row([Inflation-at-Risk], rival("inflation_at_risk")),
    rival-row([Growth-at-Risk], rival("growth_at_risk")),
  ),
) <rival-table>

In both large applications the rival does as well as the copula (@rival-table). Their forecasts are of cumulative or
year-on-year changes, whose errors overlap and so are highly correlated by construction. These two applications therefore show
that dependence matters, but not that it must be estimated. The simulations show when it must. With weak, moderate or negative
dependence the rival is worse even than independence, while the copula loses next to nothing or gains. The growth sample is too
short to tell. For whole paths, judged by the energy score, the copula beats the rival in all three applications.

== Coverage

Coverage shows the benefit more plainly than a score does. For inflation, the copula's 90% interval holds
#covered("inflation_at_risk", "copula") of the 37 outcomes, and the benchmark's holds #covered("inflation_at_risk", "benchmark").
On FRED-MD they hold #fred-coverage("copula")% and #fred-coverage("benchmark")% of outcomes, in the full sample with four lags.
For growth they hold #covered("growth_at_risk", "copula") and #covered("growth_at_risk", "benchmark") of 14. The copula
falls short of 90% in each case. It only joins the densities of single horizons, and does not repair them where they are
themselves too narrow.

== The years since the paper

#let later = rows(read-table("since_the_paper/variants"), score: "qwcrps")
#let windows = rows(read-table("since_the_paper/windows"), score: "qwcrps", years: 3)
#let runs = rows(read-table("since_the_paper/losing_runs"), score: "qwcrps")
#let later-row(label, application, variant) = {
  let key = (application: application, variant: variant)
  (
    label,
    fixed(value(later, "ratio", period: "paper", ..key), 2),
    [#whole(value(runs, "paper_years_lost", ..key)) of #whole(value(runs, "paper_years", ..key))],
    fixed(value(later, "ratio", period: "since", ..key), 2),
    ..(2020, 2023).map(first => fixed(value(windows, "ratio", first_year: first, ..key), 2)),
  )
}
#let cpi-window(first) = fixed(value(windows, "ratio", application: "inflation_at_risk", variant: "baseline", first_year: first), 2)
#let losing-runs(application) = {
  let counts = ("paper_windows_lost", "paper_windows").map(name => value(runs, name, application: application, variant: "baseline"))
  counts.map(whole).join(" of ")
}
#check("every baseline loses in each year of 2023 to 2025", values(runs, "years_lost", variant: "baseline", first_year: 2023) == (3, 3, 3))
#check("every baseline gains over 2020 to 2022", values(windows, "ratio", variant: "baseline", first_year: 2020).all(ratio => ratio < 1))
We extended each application with data to 2026 (@later-table and @later-figure). The copula is a form of insurance. Its wider
density loses a little when the outcome falls near the centre, and gains much when it does not. On FRED-MD it loses in most
years, and earns its gain in 2008 to 2010 and 2020 to 2022. All three baselines gain over 2020 to 2022 and lose in
each year of 2023 to 2025. Three losing years in a row also occur inside the paper's samples, in #losing-runs("fred_md") overlapping
three-year periods for FRED-MD, #losing-runs("inflation_at_risk") for inflation and #losing-runs("growth_at_risk") for growth. The recent loss
for inflation is unusually large, but the ratio was #cpi-window(1999) over 1999 to 2001 and #cpi-window(2017) over 2017 to 2019. It also depends on the
penalty: it grows under one variant and reverses under `l1qr`. So few years allow no test, and we do not read them as evidence against the method.

#ruled-table(
  [QW-CRPS ratios on the later data, which @choices describes. The paper's samples end in 2019 (FRED-MD, median system), 2022 (inflation) and 2015 (growth).],
  ([], [Paper's\ sample], [Its years\ with a loss], [All later\ periods], [2020 to\ 2022], [2023 to\ 2025]),
  (
    later-row([FRED-MD], "fred_md", "baseline"),
    later-row([Inflation], "inflation_at_risk", "baseline"),
    ..("median_lambda", "c2", "raw_c2", "l1qr").map(name => later-row([#h(1em) penalty #raw(name)], "inflation_at_risk", name)),
    later-row([Growth], "growth_at_risk", "baseline"),
  ),
) <later-table>

#figure(image("later_years.pdf", width: 100%), caption: [
  The score that the copula has saved up to each date, in per cent of the benchmark's score over the whole sample.
]) <later-figure>

= Questions for the authors

+ *Growth.* Is the outcome at horizon $h$ the growth in quarter $t + h$, or the average growth up to it? Which PITs enter the
  matrix for 2008, how are they aligned, and what is that matrix?
+ *FRED-MD, the variance.* How is the predictive variance estimated? Is it $h$ times the one-month variance? How many months
  does each regression use, and are the monthly PITs close to uniform?
+ *FRED-MD, the design.* Through which month does an origin have data? Does $T_R = 60 - h$ hold, or the stated span of 120
  months? Is the interval for the median the notch of a box plot?
+ *Inflation.* Which routine sets $lambda$? Are the regressors centred or scaled, and is the constant penalised? Does a window
  of 180 months mean 180 regression rows?
+ *Simulations.* Does the optimal forecast condition on $X_t$, and use the true parameters? Which variance estimate, bandwidth
  and critical values does the accuracy test use, and which version of the calibration test's code?

#heading(numbering: none)[Reproducing this article]

#let seeds = read-table("seeds/verdicts")
#let moving = rows(seeds, moves: "True").map(row => row.id).dedup()
In the densitypaths repository, `make` draws every figure of the paper in a few minutes, and writes a report that sets each claim
beside our number. The targets `extensions` and `since_the_paper` add @new. Our results here are read from the folder
`reference/`, which holds the run of commit #raw(run.commit.slice(0, 7)). The manual gives the rule for verdicts, which was
revised with the results known. Under #rows(seeds, id: "ar_crps").len() random seeds, the verdict changes for #moving.len() of the
#claims.len() claims (#moving.map(raw).join(", ")).

#heading(numbering: none)[References]

#block[
  #set text(size: 9.5pt)
  #set par(hanging-indent: 1.2em, spacing: 0.6em)
  Adrian, T., Boyarchenko, N. and Giannone, D. (2019). Vulnerable growth. _American Economic Review_ 109(4), 1263–1289.

  Belloni, A. and Chernozhukov, V. (2011). L1-penalized quantile regression in high-dimensional sparse models.
  _Annals of Statistics_ 39(1), 82–130.

  Giacomini, R. and White, H. (2006). Tests of conditional predictive ability. _Econometrica_ 74(6), 1545–1578.

  Gneiting, T. and Ranjan, R. (2011). Comparing density forecasts using threshold- and quantile-weighted scoring rules.
  _Journal of Business & Economic Statistics_ 29(3), 411–422.

  McCracken, M. W. and Ng, S. (2016). FRED-MD: A monthly database for macroeconomic research.
  _Journal of Business & Economic Statistics_ 34(4), 574–589.

  Mogliani, M. and Odendahl, F. (2024). Density forecast transformations.
  #link("https://arxiv.org/abs/2412.06092")[arXiv:2412.06092].

  Rossi, B. and Sekhposyan, T. (2019). Alternative tests for correct specification of conditional predictive densities.
  _Journal of Econometrics_ 208(2), 638–657.
]

#counter(heading).update(0)
#set heading(numbering: "A", supplement: [Appendix])
#show heading: title => block[Appendix #counter(heading).display(). #title.body]
#set text(size: 10.5pt)

= Our choices <choices>

Where the paper is silent or contradicts itself, the baseline follows its text, and not whatever comes closest to its numbers.
The one exception is the lasso's penalty.

*Everywhere.* The matrix is Spearman's correlation, used as it is, from the PIT vectors whose outcomes are all known at the
origin. A window of $n$ periods means the latest $n$ regression rows with known outcomes, so lags may date from before it. The
copula and the benchmark share their random numbers, and Normal densities need none.

*Simulations.* Models are refitted at each origin. Skewed errors are shifted and scaled to mean 0 and standard deviation 0.5.
The skew-t is matched to all five sorted quantiles, with real degrees of freedom from 1 to 30. Score ratios are taken within an
iteration and then averaged. The optimal forecast knows both $Y$ and $X$; the one that knows only $Y$ uses the linear projection
of $X$ on $Y$. Calibration is tested by the Kolmogorov–Smirnov statistic, with the bootstrap of Rossi and Sekhposyan's code of
2023, and the tables also hold the Cramér–von Mises test. The grid of sample sizes uses Normal errors. The annual regression uses
the same kind of model and as many rows as the quarterly one: it regresses the annual average that ends in each quarter on its
value one to three years before.

*FRED-MD.* Groups 3 and 4 have only 64 distinct pairs, so one is drawn twice. The regressors are the one-month stationary
transformations, and BIC compares lag orders on a common sample. The paper calls the first month of each quarter the origin, yet
dates its first target $h$ months after December 2004. We reconcile the two as a forecast made in the first month from data
through the month before. The matrix uses 120 months of PITs. Our version of the paper's figure 11 shows each system's median
determinant over origins.

*Inflation.* A predictor enters where it is complete over the window and known at the origin, and the CPI enters once, as the
first own lag. A PIT beyond the extrapolated tails is 0 or 1. The annual average is the mean of the twelve year-on-year log
rates, which equals the paper's route through monthly rates. The penalty is that of Belloni and Chernozhukov (2011): coefficient
$j$ costs $lambda sqrt(tau (1 - tau))$ times the root mean square of regressor $j$. We set their constant $c$ to 1, and take
$lambda$ as the maximum over quantiles. We also centre the regressors and leave the intercept free, although the paper's equation
(20) does neither. Of the other rules first tried, we have a record of three: `median_lambda` sets $lambda$ at the median, `c2` has
$c = 2$, and `raw_c2` also leaves the regressors uncentred. The variant `inside_window` keeps lags and outcomes within the 180 months,
which leaves $180 - h$ rows. The variant `l1qr` takes those rows with the penalty of Belloni's MATLAB routine of that name, which
is about $sqrt(n)$ times smaller than the theory's, is set at each quantile, and applies to the intercept too. The paper's
footnotes on six lags and on the unadjusted CPI both replicate.

*Growth.* The regressions on financial conditions and current growth use an expanding window, as does the matrix. The
baseline forecasts growth in quarter $t + h$.

*The later data.* FRED-MD is the vintage of August 2026 without five financial series, so its pairs are drawn from 95 series and
are not the baseline's. An inflation predictor leaves the regressions when our copy of it ends, which affects five in the
forecast for 2024 and six in that for 2025. The CPI for October 2025 is missing, and is interpolated. The paper's linear formula for
annual growth is a poor approximation in 2020.

= Slips in the paper

#ruled-table(
  [What the paper prints, and how we read it.],
  columns: (auto, 1fr, 1fr),
  align: left,
  ([§], [Printed], [Read as]),
  (
    ([3], [Step (c) evaluates the distribution function at $U$.], [It evaluates the quantile function.]),
    ([3], [The rank correlation $r$ is the maximum-likelihood estimate.],
      [It is not, and the matching Gaussian parameter is $2 sin(pi r \/ 6)$. We use $r$, as printed.]),
    ([5.2], [$Y_t = rho Y_t + epsilon_t$], [$Y_t = rho Y_(t-1) + epsilon_t$]),
    ([5.2], [The two-year ratio is above 0.9 up to $rho = 0.8$.], [Equation (17) gives #msfe there.]),
    ([6.1], [$T_R = 60 - h$, over 1995 to 2004], [That span has 120 months.]),
    ([6.1], [Rejection frequencies of 0.6–0.8% and 0.5–0.6%], [60–80% and 50–60%]),
    ([6.2], [The penalty's loading is a sum of squares.], [It is a root mean square.]),
    ([6.2], [The density for 1986 uses forecasts for the months of 1985.], [It uses those for 1986, made in December 1985.]),
    ([7], [The copula wins whenever serial correlation is close to zero.], [It wins whenever that is _not_ close to zero.]),
  ),
)
