fig01: Gain in expected score from attending to dependence, for the sum of the next h values of an AR(1) with positive rho. Exact integrals.
fig02: Annual averages in the Monte Carlo. Above, the mean ratio of the copula's score to the benchmark's. Below, how often each is rejected at 5% as equal in accuracy to the optimal forecast. Lines span two bootstrap standard errors either way.
fig03: As figure 2, for year-on-year growth.
fig04: How often the Rossi-Sekhposyan test (KS, 5%) rejects calibration. Lines span two bootstrap standard errors either way.
fig05: Mean gain of the copula by the sizes of the regression window and of the sample of PITs. Bars span two bootstrap standard errors either way.
fig06: Gains over randomly drawn processes, by the determinant of the estimated matrix. Boxes span the quartiles; n counts the iterations in a bin.
fig07: Mean ratio of the copula's score to that of a regression of the annual average on its own past. Lines span two bootstrap standard errors either way.
fig08: How often the Rossi-Sekhposyan test (KS, 5%) rejects calibration of the annual-average regression.
fig09: Gains of the copula over the FRED-MD systems. Boxes span the quartiles, and notches the 95% interval of the median.
fig10: Share of FRED-MD systems in which equal accuracy is rejected at 5%, split by the winner, with two bootstrap standard errors either way.
fig11: Determinants of the estimated matrices over the FRED-MD systems, on a log axis.
fig12: Densities of annual-average CPI inflation, forecast in the December before, and the outcomes.
fig13: Densities of annual-average GDP growth, forecast in the quarter before, and the outcome.
figA1: As figure 1, for negative rho.
figA2: As figures 2 and 3, for the 10% quantile score.
figV1: Not in the paper. Median QW-CRPS gain at four quarters with fixed lags under each reading of the FRED-MD design, with 95% block-bootstrap intervals over origins.
figV2: Not in the paper. Inflation-at-Risk score ratios under each variant, with 95% block-bootstrap intervals over years.
figV3: Not in the paper. Growth-at-Risk score ratios under each reading of the target, with 95% block-bootstrap intervals over years. The variant stated_correlation imposes the paper's correlation, so it is a diagnostic and not an estimate.
figV4: Not in the paper. The FRED-MD baseline with fixed lags, after every predictive standard deviation is multiplied by the factor on the horizontal axis. The top row has the median gain four quarters ahead, and the bottom row the rejections of equal accuracy at 5%, averaged over the four quarters.
figE1: Not in the paper. Each estimator's QW-CRPS gain over independent draws, coloured by its lead over the paper's estimator. Simulated designs show the mean over the annual averages of years 1 to 3; population is the true correlation matrix.
