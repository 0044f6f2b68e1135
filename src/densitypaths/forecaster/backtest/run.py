"""`evaluate`: choose the origins, score each, and judge each distance ahead."""

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.backtest.origins import Account
from densitypaths.forecaster.backtest.records import WHOLE_PATH, WORKING_COLUMNS, score_origin
from densitypaths.forecaster.backtest.result import Backtest, Subject
from densitypaths.forecaster.backtest.verdicts import judge
from densitypaths.forecaster.given_matrix import MatrixSource
from densitypaths.forecaster.history import History
from densitypaths.forecaster.joining import METHODS, Joining
from densitypaths.forecaster.limits import FEWEST_ORIGINS, MAX_BACKTEST_ORIGINS, check_sampling
from densitypaths.forecaster.remarks import alike, as_remarks, caught_warnings
from densitypaths.forecaster.targets.aggregation import Target, TargetChoice

DRAWS = 4096
_FEWEST_SCORED = 8


def evaluate(
    history: History,
    target: TargetChoice,
    *,
    input: str | None = None,
    annualised: bool = False,
    log: bool = False,
    log_levels: float | None = None,
    exact: bool = False,
    as_growth: bool = False,
    per: str | None = None,
    dependence: str | None = None,
    window: int | None = None,
    half_life: float | None = None,
    correlation: MatrixSource | None = None,
    ar1: float | None = None,
    draws: int = DRAWS,
    seed: int = 0,
) -> Backtest:
    """Backtest the copula against independent draws, using at each origin only what was known there.

    Parameters
    ----------
    history : History
        The forecasts and their outcomes, from `read_history`.
    target : str, sequence of float, or callable
        What to forecast, as in `transform`: a name such as ``"sum"`` or ``"annual-average"``, one weight for each
        horizon, or a function from a path to a number.
    input : {"level", "growth", "yoy"}, optional
        What the forecasts are. The calendar targets need it.
    annualised : bool
        The growth rates are at an annual rate.
    log : bool
        The rates are log changes, not simple ones.
    log_levels : float, optional
        The levels are this multiple of their natural log, such as 1 or 100.
    exact : bool
        Compound growth exactly, not by the paper's linear weights.
    as_growth : bool
        Score the growth of an average level, not the level.
    per : str, optional
        Take the sum, mean, min or max over each such period, as ``"week"`` or ``"month"``.
    dependence : str, optional
        The estimator of the copula: ``"auto"`` by default, and ``"spearman"`` for the paper's.
    window : int, optional
        Estimate it from this many of the latest origins, not from all.
    half_life : float, optional
        In periods, for the estimator ``"exponential"``.
    correlation : path, data frame or array, optional
        Use this matrix at every origin, and estimate nothing.
    ar1 : float, optional
        Use the correlations of the errors of an AR(1) with this coefficient, and estimate nothing.
    draws : int
        Paths by each method at each origin.
    seed : int
        The same seed gives the same results.

    Returns
    -------
    Backtest
        Scores, calibration and verdicts for each distance ahead that has eight or more forecasts with an outcome.

    Raises
    ------
    InputError
        If no distance has that many, or an argument does not fit the forecasts.

    Examples
    --------
    >>> import densitypaths as dp
    >>> from densitypaths.forecaster.example import example_files
    >>> history = dp.read_history(*example_files().values())
    >>> backtest = dp.evaluate(history, "sum", draws=256)
    >>> copula, independent = backtest.calibration["coverage_90"]
    >>> copula > independent
    True
    """
    aim = Target(target, input, annualised, log, exact, as_growth, per, log_levels)
    line = aim.timeline(history)
    joining = Joining(line, dependence, window, half_life, correlation, ar1)
    check_sampling(draws, seed, max(len(origin.horizons) for origin in line))
    if len(line) > MAX_BACKTEST_ORIGINS:
        raise InputError(
            f"A backtest has a limit of {MAX_BACKTEST_ORIGINS:,} origins. Leave out some with {argument('since')}."
        )
    if not len(line.actuals):
        raise InputError(f"A backtest needs {argument('actuals')}.")
    line.check_coverage(line[-1], line[-1].past())

    account = Account()
    with caught_warnings() as caught:
        records = pd.DataFrame(
            row
            for scorable in account.scorable(aim, joining)
            for row in score_origin(joining, aim, scorable, draws, seed)
        )
        _require_enough(account, joining)
        latest = next(origin for origin in map(aim.prepared, reversed(line)) if joining.is_ready(origin))
        copula = joining.copula(latest)
    for *earlier, last in alike(as_remarks(caught)):
        times = f"{len(earlier) + 1} times in the backtest, last as" if earlier else "Once in the backtest"
        warn(f"{times}: {last.message}", last.category)
    account.warn_of_faults()

    distances = _distances(records)
    accuracy, calibration = zip(
        *(judge(records[records["ahead"] == ahead]) for ahead in distances), strict=True
    )
    return Backtest(
        pd.DataFrame(row for rows in accuracy for row in rows),
        pd.DataFrame(row for rows in calibration for row in rows),
        records[records["ahead"].isin(distances)].drop(columns=WORKING_COLUMNS).reset_index(drop=True),
        pd.DataFrame(copula.correlation, pd.Index(latest.horizons, name="horizon"), latest.horizons.tolist()),
        copula.description,
        Subject(line.series, aim.title, (account.note(), *line.notes)),
    )


def _require_enough(account: Account, joining: Joining) -> None:
    if (most := max(account.forecasts.values(), default=0)) >= _FEWEST_SCORED:
        return
    if len(account.faults) >= _FEWEST_SCORED - most:
        raise account.faults[-1]  # the history is long enough, but the target does not fit it
    needs = (
        f"too little history from here. A backtest needs {_FEWEST_SCORED} origins whose target is complete"
    )
    if joining.is_given:
        raise joining.timeline[0].error(f"{needs}; there are {most}.")
    raise joining.timeline[0].error(
        f"{needs}, after the {FEWEST_ORIGINS} whose outcomes give the first copula; there are {most}. "
        f"Add more, or give the dependence with {argument('correlation')} or {argument('ar1')}."
    )


def _distances(records: pd.DataFrame) -> list[str]:
    """Those with enough forecasts, nearest first and whole paths last."""
    periods_ahead = (
        (records["end"] - records["known"]).astype(float).where(records["ahead"] != WHOLE_PATH, np.inf)
    )
    grouped = periods_ahead.groupby(records["ahead"], sort=False)
    is_enough = grouped.size() >= len(METHODS) * _FEWEST_SCORED
    if short := is_enough.index[~is_enough].tolist():
        warn(f"Left out, with fewer than {_FEWEST_SCORED} forecasts to score: {', '.join(short)}.")
    return grouped.mean()[is_enough].sort_values(kind="stable").index.tolist()
