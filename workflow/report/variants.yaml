# What the report says of each variant. The tag follows the name wherever that appears.
y_only: {text: "The optimal forecast knows Y alone, and not X."}
calibration_on_r:
  tag: found by search
  text: "The calibration test's bootstrap centres its indicators on r, as an earlier copy of Rossi and Sekhposyan's code does."
first_month: {text: "A FRED-MD origin has data through the first month of its quarter, and not the last."}
t_r_60: {text: "The FRED-MD matrix comes from 60 months of PITs, and not 120."}
window_60:
  tag: found by search
  text: "The FRED-MD regressions use the last 60 - h rows, which makes their marginals too narrow and the two samples identical."
narrow:
  tag: found by search
  text: "The FRED-MD baseline with every predictive standard deviation shrunk. It probes a mechanism, and is no reading of the text."
median_lambda: {text: "The lasso's penalty is simulated at the median, and not as the maximum over quantiles."}
c2: {text: "The lasso's penalty is doubled."}
raw_c2: {text: "The lasso's penalty is doubled, and its regressors are not centred."}
six_lags: {text: "Six lags of inflation, as in a footnote of the paper."}
unadjusted_cpi: {text: "The CPI without seasonal adjustment, as in a footnote of the paper."}
inside_window:
  tag: found by search
  text: "The inflation regressions use only rows that lie wholly within the 180-month window."
l1qr:
  tag: found by search
  text: "As inside_window, with the much smaller penalty of Belloni's MATLAB routine of that name."
average: {text: "The target is Adrian, Boyarchenko and Giannone's average growth, and each path is turned back into quarterly rates."}
average_as_qoq: {text: "Their average growth is used as if it were quarterly growth."}
stated_correlation:
  tag: diagnostic
  text: "The paper's stated correlation is imposed on the baseline's marginals. It is not an estimate, so the claim about the correlation is not judged under it."
