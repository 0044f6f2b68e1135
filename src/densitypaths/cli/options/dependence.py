"""Where the dependence between horizons comes from."""

from densitypaths.cli.options.kinds import group, one_of, option

_ESTIMATORS = (
    "auto",
    "spearman",
    "spearman-corrected",
    "normal-scores",
    "markov",
    "shrinkage",
    "exponential",
    "student-t",
    "schaake",
)
DEPENDENCE = group(
    "Dependence between horizons",
    option(
        "--dependence",
        type=one_of(*_ESTIMATORS),
        help="The estimator; the paper's is spearman.  [default: auto]",
    ),
    option("--window", type=int, help="Estimate from only this many of the latest origins."),
    option("--half-life", type=float, help="In periods, for exponential.  [default: half the history]"),
    option("--correlation", metavar="FILE", help="Use this matrix, and estimate nothing."),
    option("--ar1", type=float, help="Use the correlations of the forecast errors of this AR(1)."),
)
