"""What figures V1-V3 and the report say of each variant. docs/gaps.md has the evidence on them."""

from typing import NamedTuple

from densitypaths.replication.settings import BASELINE

SEARCHED = "found by search"
DIAGNOSTIC = "diagnostic"  # it imposes what the others estimate, so it shows a mechanism and reads nothing


class Description(NamedTuple):
    label: str
    text: str
    tags: tuple[str, ...] = ()


_DESCRIPTIONS = {
    BASELINE: Description("Baseline", "Our reading of the text."),
    "y_only": Description("Optimal forecast without X", "The optimal forecast knows Y alone, and not X."),
    "calibration_on_r": Description(
        "Bootstrap centred on r",
        "The calibration test's bootstrap centres its indicators on r, as an earlier copy of Rossi and"
        " Sekhposyan's code does.",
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
        "The FRED-MD regressions use the last 60 - h rows, which makes their marginals too narrow and the two"
        " samples identical.",
        (SEARCHED,),
    ),
    "narrow": Description(
        "Narrowed marginals",
        "The FRED-MD baseline with every predictive standard deviation shrunk. It probes a mechanism, and is no"
        " reading of the text.",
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
    "six_lags": Description("Six lags", "Six lags of inflation, as in a footnote of the paper."),
    "unadjusted_cpi": Description(
        "Unadjusted CPI", "The CPI without seasonal adjustment, as in a footnote of the paper."
    ),
    "inside_window": Description(
        "Rows inside the window",
        "The inflation regressions use only rows that lie wholly within the 180-month window.",
        (SEARCHED,),
    ),
    "l1qr": Description(
        "Much smaller penalty",
        "The rows inside the window, with the much smaller penalty of Belloni's MATLAB routine l1qr.",
        (SEARCHED,),
    ),
    "average": Description(
        "Average growth, converted",
        "The target is Adrian, Boyarchenko and Giannone's average growth, and each path is turned back into"
        " quarterly rates.",
    ),
    "average_as_qoq": Description(
        "Average growth, as if quarterly", "Their average growth is used as if it were quarterly growth."
    ),
    "stated_correlation": Description(
        "The paper's correlation imposed",
        "The paper's stated correlation is imposed on the baseline's marginals. It is not an estimate, so the"
        " claim about the correlation is not judged under it.",
        (DIAGNOSTIC,),
    ),
}


def described(variant: str) -> Description:
    """A variant that a user added goes by the name that she gave it."""
    return _DESCRIPTIONS.get(variant, Description(variant, "A variant of this run's configuration."))
