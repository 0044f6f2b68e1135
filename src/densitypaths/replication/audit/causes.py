"""The causes by which the report groups the gaps, in order of importance.

A gap is a claim that the baseline does not fully reproduce. Each claim in config/claims.yaml can name its cause. The
explanations describe the reference run, so the report shows them only beside claims that ran as the reference did.
"""

from typing import NamedTuple

RANKING = (
    "The applications come first, then the simulations, then the formulas. Within each, we put first what we judge"
    " to be furthest from the paper, and last a gap that is no fault of the method."
)


class Cause(NamedTuple):
    title: str
    explanation: str


CAUSES = {
    "growth_correlation": Cause(
        "Growth-at-Risk: the correlation between quarters is far weaker than the paper's",
        "The copula differs from the benchmark only through the correlation of the PITs across horizons. Ours"
        " cannot be told from zero, so the copula has little to gain. Imposing the paper's correlation gives about"
        " its gain in the lower tail, which places the gap in the matrix but does not explain it. No"
        " interpretation that we tried estimates the paper's value.",
    ),
    "fred_md_width": Cause(
        "FRED-MD: the gains are about half the paper's, and far fewer are significant",
        "The benchmark ignores a strong positive dependence, so its quarterly density is narrower than the"
        " copula's. The narrower the monthly densities are, the more the copula gains by widening them. The paper"
        " does not say how it estimates their variance, and narrower densities than ours bring its numbers close.",
    ),
    "inflation_penalty": Cause(
        "Inflation-at-Risk: the upper tail and the example of 2001 differ from the paper's",
        "The copula gains under every score, and the paper's four ratios lie inside our 95% intervals. But our gain"
        " in the upper tail is small and not significant, and our benchmark forecasts 2001 well. A possible cause"
        " is the lasso's penalty, which cannot be used as printed, so that we had to choose one. Our data also"
        " differ a little from the paper's.",
    ),
    "test_against_optimal": Cause(
        "Monte Carlo: a test tells the copula from the optimal forecast more often than the paper finds",
        "The paper has the test of equal accuracy reject at about its nominal 5% when persistence is high. But the"
        " optimal forecast knows the true parameters and a variable that the forecasting model omits, so the null"
        " hypothesis is false and the test has power.",
    ),
    "test_power": Cause(
        "Monte Carlo: the rejection rates are not alike for every score and target",
        "The paper calls its results very similar for the 10% quantile score and for year-on-year growth. The score"
        " ratios are. The test of equal accuracy has far less power under the quantile score, and a few of the"
        " year-on-year rates differ by more than our allowance.",
    ),
    "sample_sizes": Cause(
        "Robustness: the sample sizes matter more than the paper says, and one has the opposite effect",
        "The copula gains at every sample size, but our Monte Carlo error is small enough to tell the gains apart."
        " A longer regression window lowers the gain a little, where the paper sees a slight rise. Its conclusion,"
        " that the number of PITs matters more than the window, holds.",
    ),
    "weak_dependence": Cause(
        "Monte Carlo: the smallest CRPS gains are below the paper's range",
        "One year ahead and at medium persistence, the dependence is weak and the copula has little to gain. The"
        " paper's range describes the other designs.",
    ),
    "calibration_test": Cause(
        "Monte Carlo: the calibration test rejects too often, even for the true forecast",
        "The copula fails the calibration test more often than the paper suggests. So does the true"
        " forecast, two and three years ahead, where the forecast periods overlap. The excess belongs to the test"
        " and not to the copula, which supports the paper.",
    ),
    "formulas": Cause(
        "Formulas: two remarks hold only loosely",
        "One is a footnote on the shape of a curve, and the other a bound that is missed in the third decimal."
        " Neither bears on the method.",
    ),
}
UNEXPLAINED = Cause("Other gaps", "config/claims.yaml names no cause for these claims.")
