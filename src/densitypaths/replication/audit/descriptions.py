"""The names and descriptions of the variants, for figures V1 to V3 and the report."""

from typing import NamedTuple

from densitypaths.replication.settings import BASELINE

SEARCHED = "found by search"
# A diagnostic imposes a number, taken from the paper or tuned to its results. It shows a mechanism and closes no gap.
DIAGNOSTIC = "diagnostic"


class Description(NamedTuple):
    label: str
    text: str
    tags: tuple[str, ...] = ()


_DESCRIPTIONS = {
    BASELINE: Description("Baseline", "Our interpretation of the text."),
    "y_only": Description("Optimal forecast without X", "The optimal forecast knows Y alone, and not X."),
    "calibration_on_r": Description(
        "Bootstrap centred on r",
        "The calibration test's bootstrap centres its indicators on r, their mean under the null, as an earlier"
        " copy of Rossi and Sekhposyan's code does.",
        (SEARCHED,),
    ),
    "first_month": Description(
        "Origin in the first month",
        "A FRED-MD origin has data through the first month of its quarter, and not the last.",
    ),
    "t_r_60": Description(
        "60 months of PITs", "The FRED-MD matrix comes from 60 months of PITs, and not 120."
    ),
    "window_60": Description(
        "60-month regressions",
        "The FRED-MD regressions use the last 60 - h rows, which makes their densities too narrow and the two"
        " samples identical.",
        (SEARCHED,),
    ),
    "sqrt_h": Description(
        "Square-root-of-h rule",
        "The FRED-MD standard deviation h months ahead is the one-month regression's times the square root of h."
        " It has no tuned constant.",
        (SEARCHED,),
    ),
    "narrow": Description(
        "Narrowed marginals",
        "Every predictive standard deviation of the FRED-MD baseline is shrunk, by a factor chosen to give the"
        " paper's numbers.",
        (DIAGNOSTIC, SEARCHED),
    ),
    "median_lambda": Description(
        "Penalty set at the median",
        "The lasso's penalty is simulated at the median, and not as the maximum over quantiles.",
    ),
    "c2": Description("Doubled penalty", "The lasso's penalty is doubled."),
    "raw_c2": Description(
        "Doubled penalty, uncentred", "The lasso's penalty is doubled, and its regressors are not centred."
    ),
    "six_lags": Description("Six lags", "The regressions have six lags of inflation, as in a footnote."),
    "unadjusted_cpi": Description("Unadjusted CPI", "The CPI is not seasonally adjusted, as in a footnote."),
    "inside_window": Description(
        "Rows inside the window",
        "The inflation regressions use only rows that lie wholly within the 180-month window.",
        (SEARCHED,),
    ),
    "l1qr": Description(
        "Much smaller penalty",
        "The inflation regressions use the rows inside the window, and the much smaller penalty of Belloni's"
        " MATLAB routine l1qr.",
        (SEARCHED,),
    ),
    "average": Description(
        "Average growth, converted",
        "The target is Adrian, Boyarchenko and Giannone's average growth, and each path is turned back into"
        " quarterly rates.",
    ),
    "average_as_qoq": Description(
        "Average growth, as if quarterly",
        "Adrian, Boyarchenko and Giannone's average growth is used as if it were quarterly growth.",
    ),
    "stated_correlation": Description(
        "The paper's correlation imposed",
        "The paper's stated correlation is imposed on the baseline's densities, in place of an estimate.",
        (DIAGNOSTIC,),
    ),
}


def describe_variant(variant: str) -> Description:
    """Return a variant's description. One that a user added is labelled with its own name."""
    return _DESCRIPTIONS.get(variant, Description(variant, "A variant of this run's configuration."))


def is_diagnostic(variant: str) -> bool:
    return DIAGNOSTIC in describe_variant(variant).tags
