"""One origin's forecast of a target, with the copula and without."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from densitypaths.errors import InputError, warn
from densitypaths.forecaster import doubts, summary
from densitypaths.forecaster.given_matrix import MatrixSource
from densitypaths.forecaster.history import History
from densitypaths.forecaster.joining import METHODS, Joining
from densitypaths.forecaster.limits import check_sampling
from densitypaths.forecaster.projection import Projection, Transformation
from densitypaths.forecaster.series.randomness import own_order, own_seed
from densitypaths.forecaster.targets.aggregation import Target, TargetChoice
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.timeline import ABSENT, Origin
from densitypaths.forecaster.units import doubt_the_base
from densitypaths.marginals.draws import Draws

DRAWS = 65536
QUANTILES = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)


def transform(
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
    origin: object = None,
    given: Mapping[int, float] | None = None,
    dependence: str | None = None,
    window: int | None = None,
    half_life: float | None = None,
    correlation: MatrixSource | None = None,
    ar1: float | None = None,
    quantiles: Sequence[float] = (),
    draws: int = DRAWS,
    seed: int = 0,
) -> Transformation:
    r"""Forecast a target that spans several horizons, such as an annual average, from one origin's densities.

    A copula joins the origin's marginals into paths :math:`(y_1, \dots, y_H)`, and the target is computed on each.
    Unless it is given, the copula is estimated from the outcomes that were known at the origin.

    Parameters
    ----------
    history : History
        What `read_history` returns.
    target : str, sequence of float, pandas.Series, mapping or callable
        ``"sum"``, ``"mean"``, ``"min"`` or ``"max"`` over the horizons; ``"cumsum"`` for the running total at each;
        ``"annual-average"``, ``"quarterly"`` or ``"yoy"``, which need `input` and use the actuals for periods that
        have passed; one weight for each horizon, in order or labelled by horizon or period; or a function from one
        path to a number.
    input : {"level", "growth", "yoy"}, optional
        What the forecasts are: levels, growth on the period before, or year-on-year rates. Rates are in per cent.
    annualised : bool, default False
        Growth is at an annual rate, and so is the result. From levels, the result alone is.
    log : bool, default False
        Rates are 100 times log differences, and so is the result.
    log_levels : float, optional
        The levels are this multiple of their natural log, such as 1 or 100. It describes the forecasts and their
        actuals, or the actuals alone if those are levels and the forecasts are rates.
    exact : bool, default False
        Compound growth exactly, and not by the paper's linear weights (equations 13 and 14).
    as_growth : bool, default False
        From levels, forecast the growth of the year's or quarter's average, and not the average.
    per : {"day", "week", "month", "quarter", "year"}, optional
        Take the sum, mean, min or max over each such period that ends within the horizons. Weeks end on Sunday;
        ``"week-sat"`` and its like end them on another day.
    origin : str, date or period, optional
        By default the latest.
    given : mapping of int to float, optional
        The values that some horizons take. The others are drawn conditionally on them.
    dependence : str, optional
        The estimator: ``"auto"`` by default, and ``"spearman"`` for the paper's. `fit_copula` lists them all.
    window : int, optional
        Estimate from this many of the latest origins whose outcomes are in, and not from all.
    half_life : float, optional
        For ``dependence="exponential"``: the age in periods at which an origin's weight has halved.
    correlation : array_like, pandas.DataFrame or path, optional
        A correlation matrix to use, and not estimate. Its labels, if any, are horizons or periods.
    ar1 : float, optional
        Use the correlations of the forecast errors of an AR(1) with this coefficient. A random walk has 1.
    quantiles : sequence of float, optional
        Levels to report beside the usual nine.
    draws : int, default 65536
        The number of paths.
    seed : int, default 0
        The same seed gives the same draws.

    Returns
    -------
    Transformation
        Quantiles, draws and paths, with the copula and with independent draws.

    Raises
    ------
    InputError
        If arguments conflict, the history is too short, or a period that is needed is neither known nor forecast.

    Examples
    --------
    >>> import pandas as pd
    >>> import densitypaths as dp
    >>> frame = pd.DataFrame({"origin": "2024Q4", "horizon": [1, 2, 3, 4], "mean": 0.5, "sd": 1.0})
    >>> dp.transform(dp.read_history(frame), "sum", ar1=0.6)
    Target sum, from origin 2024Q4. Dependence: the errors of an AR(1), coefficient 0.6.
                          5%  50%  95%
    target method
    sum    copula      -2.9... 2.00 6.9...
           independent -1.29 2.00 5.29
    Target sum covers the forecasts for 2025Q1 to 2025Q4 (horizons 1 to 4).
    A horizon counts quarters.
    """
    aim, given = Target(target, input, annualised, log, exact, as_growth, per, log_levels), dict(given or {})
    line = aim.timeline(history)
    joining = Joining(line, dependence, window, half_life, correlation, ar1)
    start = aim.prepared(line.find(origin))
    horizons = start.horizons.tolist()
    check_sampling(draws, seed, len(horizons))
    levels = sorted({*QUANTILES, *quantiles})
    if not all(0 < level < 1 for level in levels):
        raise InputError("Quantiles must lie between 0 and 1.")
    if not set(given) <= set(horizons):
        raise InputError(f"A given value needs a horizon from {horizons[0]} to {horizons[-1]}{_gaps(start)}.")
    if given and line.renumbering:
        warn(line.renumbering)
    spans = aim.spans(start)
    joining.require_history(start)
    spans = _that_can_be_forecast(aim, start, spans)

    copula = joining.copula(start)
    positions = {horizons.index(horizon): value for horizon, value in given.items()}
    order = own_order(draws, seed, line.stream)
    drawn = joining.paths(start, copula, draws, own_seed(seed, line.stream), positions)
    paths = {method: drawn[method][:, order] for method in METHODS}
    values = {method: aim.all_values(start, spans, paths[method]) for method in METHODS}
    if not all(np.isfinite(found).all() for found in values.values()):
        raise InputError("The target overflows. Are the forecasts really growth rates in per cent?")

    if any((span.rows == ABSENT).any() for span in spans):
        doubt_the_base(start)
    doubts.doubt_linear_weights(aim, start, spans, paths["copula"])
    notes = [*summary.coverage(start, spans), *line.notes]
    if not given:
        notes += summary.sureness(joining, start, spans, paths["copula"], values["copula"], aim)
    projection = Projection(start, aim, spans, given, paths, values, notes)
    return Transformation(
        _quantile_table(projection, levels),
        pd.DataFrame(copula.correlation, pd.Index(horizons, name="horizon"), horizons),
        copula.description + ("" if joining.is_given else f", on {joining.usable(start)} past origins"),
        projection,
    )


def _that_can_be_forecast(aim: Target, origin: Origin, spans: list[Span]) -> list[Span]:
    """Days seldom start with a month, so a month that has begun without its actuals does not stop the later ones."""
    complete = [span for span in spans if span.is_complete]
    if not (aim.per and complete):
        aim.require(origin, spans)
    elif left_out := [span for span in spans if not span.is_complete]:
        warn(f"{len(left_out)} of {len(spans)} targets left out: {aim.lack(origin, left_out[0])}.")
    return complete


def _gaps(origin: Origin) -> str:
    return (
        f"; this origin has only {horizon_list(origin.horizons)}"
        if (np.diff(origin.horizons) > 1).any()
        else ""
    )


def _quantile_table(projection: Projection, levels: list[float]) -> pd.DataFrame:
    origin = projection.origin
    index = pd.MultiIndex.from_product(
        [[origin.label], projection.names, METHODS, levels], names=["origin", "target", "method", "quantile"]
    )
    found = np.stack([Draws(projection.values[method]).quantiles(levels) for method in METHODS], axis=1)
    columns = {"value": found.ravel()}
    for name, end in (("first_period", 0), ("last_period", -1)):
        labels = origin.timeline.calendar.labels(
            [origin.period + span.horizons[end] for span in projection.spans]
        )
        columns[name] = np.repeat(labels, len(METHODS) * len(levels))
    return projection.naming_given(pd.DataFrame(columns, index).reset_index())
