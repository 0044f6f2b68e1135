"""`transform`: forecast a target from one origin, with the copula and with independent horizons."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.display.text import under_label
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.calendars import Calendar, Frequency
from densitypaths.forecaster import summary, target_warnings, units
from densitypaths.forecaster.copula_source import METHODS, CopulaSource
from densitypaths.forecaster.given_matrix import MatrixSource
from densitypaths.forecaster.history import History, timeline_of
from densitypaths.forecaster.horizon_labels import horizons_named
from densitypaths.forecaster.limits import check_sampling
from densitypaths.forecaster.printing import LabelledLines, notes_on
from densitypaths.forecaster.projection import Transformation
from densitypaths.forecaster.simulation import Simulation
from densitypaths.forecaster.targets.aggregation import Target, TargetChoice, explain_missing_period
from densitypaths.forecaster.targets.conversion import convert_actuals
from densitypaths.forecaster.targets.spans import Span
from densitypaths.forecaster.time.periods import horizon_list, read_interval
from densitypaths.forecaster.time.timeline import Origin
from densitypaths.forecaster.values import as_number, as_numbers
from densitypaths.marginals.draws import Draws

DRAWS = 65536
QUANTILES = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)
_QUANTILE_DIGITS = 12  # so that 0.7500000000000001, as `numpy.arange` gives it, is the level 0.75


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
    given: Mapping[int, float] | pd.Series | None = None,
    dependence: str | None = None,
    window: int | None = None,
    half_life: float | None = None,
    correlation: MatrixSource | None = None,
    ar1: float | None = None,
    quantiles: float | Sequence[float] | Floats = (),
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
        The forecasts and actuals of growth are at an annual rate, and so is the result. If the forecasts are levels,
        this asks for quarterly growth at an annual rate.
    log : bool, default False
        Rates are 100 times log differences, and so is the result.
    log_levels : float, optional
        The levels are this multiple of their natural log, such as 1 or 100. It describes the forecasts and their
        actuals, or the actuals alone if those are levels and the forecasts are rates.
    exact : bool, default False
        Compound growth rates exactly, instead of using the paper's linear weights (equations 13 and 14). From
        year-on-year rates, give the growth of the average level instead of the mean of the rates; the actuals must
        then be levels.
    as_growth : bool, default False
        If the forecasts are levels, forecast the growth of the year's or quarter's average instead of the average.
    per : {"day", "week", "month", "quarter", "year"}, optional
        Take the sum, mean, min or max over each such period that ends within the horizons. Weeks end on Sunday;
        ``"week-mon"`` to ``"week-sat"`` end them on another day.
    origin : str, date or period, optional
        The origin to forecast from. The default is the latest.
    given : mapping or pandas.Series, optional
        The values that some horizons take, labelled by horizon or by period. The other horizons are drawn
        conditionally on them.
    dependence : str, optional
        The estimator: ``"auto"`` by default, and ``"spearman"`` for the paper's. `fit_copula` lists them all.
    window : int, optional
        Estimate the copula from only this many of the latest origins whose outcomes are known.
    half_life : float, optional
        For ``dependence="exponential"``: the age in periods at which an origin's weight has halved.
    correlation : array_like, pandas.DataFrame or path, optional
        A correlation matrix to use instead of an estimate. Its labels, if any, are horizons or periods.
    ar1 : float, optional
        Use the correlations of the forecast errors of an AR(1) with this coefficient. A random walk has 1.
    quantiles : float or sequence of float, optional
        Quantile levels to report in addition to the usual nine, which run from 0.01 to 0.99.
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
    Target sum, from origin 2024Q4.
    <BLANKLINE>
                          5%  50%  95%
    target method
    sum    copula      -2.9... 2.00 6.9...
           independent -1.29 2.00 5.29
    <BLANKLINE>
    Formula      The sum over the forecast quarters, in the units of the forecasts.
    ...
    """
    quantity = Target(target, input, annualised, log, exact, as_growth, per, log_levels)
    timeline, conversions = convert_actuals(quantity, timeline_of(history))
    target_warnings.warn_if_options_have_no_effect(quantity, timeline_of(history))
    copula_source = CopulaSource(timeline, dependence, window, half_life, correlation, ar1)
    forecast_origin = quantity.with_needed_backcasts(timeline.find(origin))
    draws, seed = check_sampling(draws, seed, len(forecast_origin.horizons))
    levels = _quantile_levels(quantiles)
    given_values = _given_by_horizon(given, forecast_origin)
    spans = quantity.spans(forecast_origin)
    copula_source.require_history(forecast_origin)
    spans = _complete_spans(quantity, forecast_origin, spans)

    copula = copula_source.copula(forecast_origin)
    simulation = Simulation(forecast_origin, quantity, spans, given_values, copula, draws, seed)
    _warn_of_likely_mistakes(simulation, copula_source)

    description = copula.description
    if not copula_source.is_given:
        description += f", on {copula_source.count_usable_origins(forecast_origin)} past origins"
    horizons = forecast_origin.horizons.tolist()
    return Transformation(
        _quantile_table(simulation, levels),
        pd.DataFrame(copula.correlation, pd.Index(horizons, name="horizon"), horizons, copy=True),
        description,
        simulation,
        notes_on(quantity, timeline, conversions, _describe(simulation, copula_source, description)),
    )


def _quantile_levels(requested: Any) -> list[float]:
    """Return the usual levels together with the requested ones, in order and each once."""
    levels = {float(f"{level:.{_QUANTILE_DIGITS}g}") for level in as_numbers(requested, "quantiles")}
    if not all(0 < level < 1 for level in levels):
        raise InputError("Quantiles must lie between 0 and 1.")
    return sorted(levels.union(QUANTILES))


def _given_by_horizon(given: Any, origin: Origin) -> dict[int, float]:
    """Return the argument `given` as a dictionary from the origin's horizons to numbers."""
    try:
        pairs = list(
            given.items() if isinstance(given, pd.Series) else dict(() if given is None else given).items()
        )
    except (TypeError, ValueError):
        raise InputError(
            f"{argument('given')} must map horizons to values, as in {argument('given', {1: 0.5})}."
        ) from None
    if not pairs:
        return {}
    labels = [str(label) for label, _ in pairs]
    horizons = horizons_named(labels, origin, argument("given"))
    if horizons is None or not np.isin(horizons, origin.horizons).all():
        has_gaps = (np.diff(origin.horizons) > 1).any()
        gaps = f"; this origin has only {horizon_list(origin.horizons)}" if has_gaps else ""
        raise InputError(
            f"A given value needs a horizon from {origin.horizons[0]} to {origin.horizons[-1]}{gaps}. "
            f"The values are labelled {listed(labels)}."
        )
    _require_single_periods(labels, origin.timeline.calendar)
    if origin.timeline.renumbering:
        warn(origin.timeline.renumbering, code="horizons-renumbered")
    return {
        int(horizon): as_number(value, "given") for horizon, (_, value) in zip(horizons, pairs, strict=True)
    }


def _require_single_periods(labels: list[str], calendar: Calendar) -> None:
    """Refuse a label such as a year for quarterly forecasts, which would otherwise fix only its first quarter."""
    if calendar.kind == Frequency.INTEGER:
        return
    for label in labels:
        if (interval := read_interval(label, calendar)) and np.ptp(calendar.periods(list(interval))) > 0:
            raise InputError(
                f"{argument('given')} fixes the values of single {calendar.unit}s, but {label} covers several."
            )


def _complete_spans(target: Target, origin: Origin, spans: list[Span]) -> list[Span]:
    """Return the targets that can be forecast. An incomplete one is an error, except with `per`.

    Daily forecasts seldom start on the first of a month. So a month that has begun, and lacks its actuals, is left
    out with a warning, and the later months are still forecast.
    """
    complete = [span for span in spans if span.is_complete]
    if not (target.per and complete):
        target.require_complete(origin, spans)
    elif incomplete := [span for span in spans if not span.is_complete]:
        warn(
            f"{len(incomplete)} of {len(spans)} targets left out: {explain_missing_period(origin, incomplete[0])}.",
            code="targets-left-out",
        )
    return complete


def _warn_of_likely_mistakes(simulation: Simulation, copula_source: CopulaSource) -> None:
    origin = simulation.origin
    if any(span.uses_actuals for span in simulation.spans):
        units.warn_if_forecasts_do_not_continue_actuals(origin)
    if simulation.target.input == "growth":
        units.warn_if_only_one_side_is_annualised(origin)
    if copula_source.ar1 is not None:
        target_warnings.warn_if_fan_contradicts_ar1(origin, copula_source.ar1)
    target_warnings.warn_if_approximation_matters(simulation)
    target_warnings.warn_if_steps_are_uneven(simulation)


def _describe(simulation: Simulation, copula_source: CopulaSource, dependence: str) -> LabelledLines:
    """Return the summary's lines on the periods covered, the dependence and the past errors."""
    origin, spans = simulation.origin, simulation.spans
    lines = [*under_label("Periods", summary.describe_periods(origin, spans)), ("Dependence", dependence)]
    if not simulation.given:  # past errors say nothing of a conditional forecast
        sentences = summary.check_against_past_errors(
            copula_source, simulation.copula, origin, simulation.target, spans, simulation.values["copula"]
        )
        lines += under_label("Past errors", sentences)
    return lines


def _quantile_table(simulation: Simulation, levels: list[float]) -> pd.DataFrame:
    origin = simulation.origin
    index = pd.MultiIndex.from_product(
        [[origin.label], simulation.names, METHODS, levels], names=["origin", "target", "method", "quantile"]
    )
    by_method = [Draws(simulation.values[method]).quantiles(levels) for method in METHODS]
    first_periods = [origin.period + span.first for span in simulation.spans]
    last_periods = [origin.period + span.last for span in simulation.spans]
    rows_per_target = len(METHODS) * len(levels)
    columns = {
        "value": np.stack(by_method, axis=1).ravel(),
        "first_period": np.repeat(origin.timeline.calendar.labels(first_periods), rows_per_target),
        "last_period": np.repeat(origin.timeline.calendar.labels(last_periods), rows_per_target),
    }
    return simulation.with_given_column(pd.DataFrame(columns, index).reset_index())
