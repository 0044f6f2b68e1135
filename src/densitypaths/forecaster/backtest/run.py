"""`evaluate`: select the origins, score each of them, and give a verdict for each distance ahead."""

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.backtest.origins import OriginSelection
from densitypaths.forecaster.backtest.records import INTERNAL_COLUMNS, WHOLE_PATH, score_origin
from densitypaths.forecaster.backtest.result import Backtest, Subject
from densitypaths.forecaster.backtest.verdicts import accuracy_and_calibration
from densitypaths.forecaster.copula_source import METHODS, CopulaSource
from densitypaths.forecaster.given_matrix import MatrixSource
from densitypaths.forecaster.history import History, timeline_of
from densitypaths.forecaster.limits import FEWEST_ORIGINS, MAX_BACKTEST_ORIGINS, check_sampling
from densitypaths.forecaster.printing import notes_on
from densitypaths.forecaster.remarks import Remark, as_remarks, caught_warnings, group_remarks
from densitypaths.forecaster.target_warnings import warn_if_options_have_no_effect
from densitypaths.forecaster.targets.aggregation import Target, TargetChoice
from densitypaths.forecaster.targets.conversion import convert_actuals
from densitypaths.forecaster.time.timeline import Timeline
from densitypaths.forecaster.units import warn_if_only_one_side_is_annualised

DRAWS = 4096
_MIN_SCORED = 8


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
        Compute growth exactly, instead of by the paper's linear weights or as a mean of year-on-year rates.
    as_growth : bool
        If the forecasts are levels, score the growth of their average instead of the average.
    per : str, optional
        Take the sum, mean, min or max over each such period, as ``"week"`` or ``"month"``.
    dependence : str, optional
        The estimator of the copula: ``"auto"`` by default, and ``"spearman"`` for the paper's.
    window : int, optional
        Estimate the copula from only this many of the latest origins.
    half_life : float, optional
        For ``dependence="exponential"``: the age in periods at which an origin's weight has halved.
    correlation : path, data frame or array, optional
        A correlation matrix to use at every origin, instead of an estimate.
    ar1 : float, optional
        Use the correlations of the errors of an AR(1) with this coefficient, instead of an estimate.
    draws : int
        The number of paths for each method at each origin.
    seed : int
        The same seed gives the same results. Each series of `read_histories` gets its own random numbers.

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
    quantity = Target(target, input, annualised, log, exact, as_growth, per, log_levels)
    timeline, conversions = convert_actuals(quantity, timeline_of(history))
    warn_if_options_have_no_effect(quantity, timeline_of(history))
    copula_source = CopulaSource(timeline, dependence, window, half_life, correlation, ar1)
    draws, seed = check_sampling(draws, seed, max(len(origin.horizons) for origin in timeline))
    _check_history(timeline)
    if input == "growth":
        warn_if_only_one_side_is_annualised(timeline[-1])

    selection = OriginSelection()
    with caught_warnings() as caught:
        rows = []
        for scorable in selection.scorable_origins(quantity, copula_source):
            rows += score_origin(quantity, scorable, copula_source.copula(scorable.origin), draws, seed)
        _require_enough_forecasts(selection, copula_source)
        latest_first = map(quantity.with_needed_backcasts, reversed(timeline))
        latest = next(origin for origin in latest_first if copula_source.has_copula_at(origin))
        copula = copula_source.copula(latest)
    _warn_once_for_all_origins(as_remarks(caught))
    selection.warn_if_targets_were_left_out()

    records = pd.DataFrame(rows)
    distances = _distances_with_enough_forecasts(records)
    accuracy, calibration = [], []
    for ahead in distances:
        accuracy_rows, calibration_rows = accuracy_and_calibration(records[records["ahead"] == ahead])
        accuracy += accuracy_rows
        calibration += calibration_rows
    lines = [("Dependence", f"{copula.description}, at the latest origin"), ("Scoring", selection.describe())]
    return Backtest(
        pd.DataFrame(accuracy),
        pd.DataFrame(calibration),
        records[records["ahead"].isin(distances)].drop(columns=INTERNAL_COLUMNS).reset_index(drop=True),
        pd.DataFrame(copula.correlation, pd.Index(latest.horizons, name="horizon"), latest.horizons.tolist()),
        copula.description,
        Subject(timeline.series, quantity.title, notes_on(quantity, timeline, conversions, lines)),
    )


def _check_history(timeline: Timeline) -> None:
    if len(timeline) > MAX_BACKTEST_ORIGINS:
        raise InputError(
            f"A backtest has a limit of {MAX_BACKTEST_ORIGINS:,} origins. Leave out some with {argument('since')}."
        )
    if not len(timeline.actuals):
        raise InputError(f"A backtest needs {argument('actuals')}.")
    timeline.check_coverage(timeline[-1], timeline[-1].past())


def _require_enough_forecasts(selection: OriginSelection, copula_source: CopulaSource) -> None:
    """Raise an error unless some distance ahead has enough forecasts with an outcome."""
    count = max(selection.forecasts_by_distance.values(), default=0)
    if count >= _MIN_SCORED:
        return
    if count + len(selection.errors) >= _MIN_SCORED:
        raise selection.errors[-1]  # the history is long enough, but the target does not fit it
    timeline = copula_source.timeline
    if timeline.rounds.is_inferred:
        raise timeline[0].error(
            "too little history. The table names no origin, so it is read as one forecast. "
            "An archive needs a column origin that says when each forecast was made."
        )
    needs = f"too little history. A backtest needs {_MIN_SCORED} origins whose target is complete"
    if copula_source.is_given:
        raise timeline[0].error(f"{needs}; there are {count}.")
    raise timeline[0].error(
        f"{needs}, after the {FEWEST_ORIGINS} whose outcomes give the first copula; there are {count}. "
        f"Add more, or give the dependence with {argument('correlation')} or {argument('ar1')}."
    )


def _warn_once_for_all_origins(remarks: list[Remark]) -> None:
    for group in group_remarks(remarks):
        times = f"{len(group)} times in the backtest, last as" if len(group) > 1 else "Once in the backtest"
        last = group[-1]
        warn(f"{times}: {last.message}", last.category, code=last.code)


def _distances_with_enough_forecasts(records: pd.DataFrame) -> list[str]:
    """Return the labels of the distances ahead that can be tested, with the nearest first and whole paths last."""
    periods_ahead = (records["end"] - records["known"]).astype(float)
    periods_ahead[records["ahead"] == WHOLE_PATH] = np.inf
    by_distance = periods_ahead.groupby(records["ahead"], sort=False)
    has_enough = by_distance.size() >= len(METHODS) * _MIN_SCORED
    if too_few := has_enough.index[~has_enough].tolist():
        warn(
            f"Left out, with fewer than {_MIN_SCORED} forecasts to score: {', '.join(too_few)}.",
            code="too-few-forecasts-to-score",
        )
    return by_distance.mean()[has_enough].sort_values(kind="stable").index.tolist()
