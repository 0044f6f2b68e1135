"""The options that say where the dependence between horizons comes from."""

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
        "--ar1",
        type=float,
        metavar="COEFFICIENT",
        help="Without past forecasts, assume that the errors are correlated like those of an AR(1) with this "
        "coefficient. A random walk has 1.",
    ),
    option("--correlation", metavar="FILE", help="Use this correlation matrix instead of an estimate."),
    option(
        "--dependence",
        type=one_of(*_ESTIMATORS),
        metavar="ESTIMATOR",
        help=f"How to estimate the dependence from past errors: {', '.join(_ESTIMATORS)}. "
        "The paper uses spearman.  [default: auto]",
    ),
    option("--window", type=int, help="Estimate from only this many of the latest origins."),
    option(
        "--half-life",
        type=float,
        help="For the estimator exponential, the age in periods at which an origin's weight has halved.  "
        "[default: half the history]",
    ),
)
