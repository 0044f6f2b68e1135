"""Warn when a result may not be the one that the forecaster wants. No warning here changes the result."""

import warnings
from dataclasses import replace

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn
from densitypaths.forecaster.simulation import Simulation
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.conversion import (
    aggregates_logs,
    compounds_rates,
    converts_levels_to_rates,
)
from densitypaths.forecaster.time.releases import Growth
from densitypaths.forecaster.time.timeline import Origin, Timeline
from densitypaths.forecaster.units import ONE_SD_QUANTILES

_MATERIAL_GAP = 0.1  # an approximation matters if it moves the median by this share of a standard deviation
_RELATIVE_ROUNDING = 1e-7
_DRAWS_COMPARED = 4096  # enough to compare two medians of the same paths
_MAX_WEIGHTS_ADVISED = 48
# A fan contradicts an AR(1) if its widening is off by more than these factors. The second is larger because
# fans also widen for other reasons, such as uncertainty about the trend or a level that grows.
_TOO_FLAT, _TOO_STEEP = 1.4, 1.75


def warn_if_options_have_no_effect(target: Target, timeline: Timeline) -> None:
    """Warn of each option that changes nothing. The timeline's actuals must not have been converted yet."""
    converts_levels = converts_levels_to_rates(target, timeline)
    converts_actuals = converts_levels or compounds_rates(target, timeline)
    computes_growth = target.is_growth_of_rates or target.is_growth_of_levels
    adds_rates = target.name in ("sum", "cumsum")
    rescales = target.is_growth_of_rates or (target.is_growth_of_levels and target.name == "quarterly")
    if target.annualised and adds_rates:
        warn(
            f"{argument('annualised', True)} does not rescale the target {target.name}, which adds the rates as they "
            "stand: four quarters at 2% a year give 8, not 2. The target yoy gives the growth over a year.",
            code="sum-of-annualised-rates",
        )

    uses_log_levels = target.is_growth_of_levels or converts_levels or aggregates_logs(target, timeline)
    is_unused = {
        "annualised": target.annualised and not (rescales or converts_actuals or adds_rates),
        "log": target.log and not (computes_growth or converts_actuals),
        "log_levels": target.log_levels and not uses_log_levels,
        "exact": target.exact and not (target.is_growth_of_rates or target.is_average_of_yoy),
        "as_growth": target.as_growth and target.name == "yoy",
        "actuals_are_levels": timeline.actuals_are_levels and not converts_levels,
    }
    source = f" from {argument('input', target.input)}" if target.input else ""
    for name in [name for name, unused in is_unused.items() if unused]:
        option = argument(name) if name == "log_levels" else argument(name, True)
        warn(
            f"{option} has no effect on the target {target.name}{source}.",
            code=f"no-effect-of-{name.replace('_', '-')}",
        )


def warn_if_approximation_matters(simulation: Simulation) -> None:
    """Warn if the exact growth rate differs from the approximate one by much, relative to the forecast's spread.

    The paper's weights add growth rates up, which is close to compounding them only while they are small. A mean of
    year-on-year rates is close to the growth of the average only if last year's levels were about equal.
    """
    origin, target = simulation.origin, simulation.target
    has_levels = isinstance(origin.timeline.actuals, Growth)
    if target.exact or not (target.is_growth_of_rates or (target.is_average_of_yoy and has_levels)):
        return
    exact_target = replace(target, exact=True)
    paths = simulation.paths["copula"][:, :_DRAWS_COMPARED]
    approximations = dict(zip(simulation.names, simulation.values["copula"], strict=True))
    # A target that the given values fix has no spread, beside which any gap would count. So the others decide.
    uncertain = [
        name
        for name, values in approximations.items()
        if not np.allclose(values, values[0], rtol=1e-9, atol=0)
    ]
    gaps = []
    for span in exact_target.spans(origin):
        if not span.is_complete or (uncertain and span.name not in uncertain):
            continue
        try:
            with warnings.catch_warnings(action="ignore"):
                exact = exact_target.values(origin, span, paths)
        except InputError:  # these rates cannot be compounded, so there is nothing to advise
            return
        if medians := _medians_if_different(approximations[span.name][:_DRAWS_COMPARED], exact):
            gaps.append((abs(medians[0] - medians[1]), span.name, medians))
    if not gaps:
        return
    _, name, medians = max(gaps)
    approximate, exact_median = _format_apart(*medians)
    if target.is_growth_of_rates:
        warn(
            f"The linear weights give {name} a median of {approximate}, but exact compounding gives {exact_median}. "
            f"{argument('exact', True)} compounds the rates.",
            code="linear-weights",
        )
    else:
        warn(
            f"The mean of the year-on-year rates gives {name} a median of {approximate}, but the growth of the "
            f"average level is {exact_median}. {argument('exact', True)} gives that growth.",
            code="mean-of-yoy-rates",
        )


def warn_if_steps_are_uneven(simulation: Simulation) -> None:
    """Warn if the mean over unevenly spaced horizons differs from the mean over time, relative to its spread."""
    origin, target = simulation.origin, simulation.target
    steps = np.diff(origin.horizons)
    if target.name != "mean" or target.per or len(set(steps.tolist())) < 2:
        return
    # Each value stands for the time since the previous horizon, and the first for as long as the second.
    durations = np.r_[steps[0], steps]
    weights = durations / durations.sum()
    paths = simulation.paths["copula"][:, :_DRAWS_COMPARED]
    if medians := _medians_if_different(paths.mean(axis=0), weights @ paths):
        unweighted, weighted = _format_apart(*medians)
        advised = (
            [float(f"{weight:.6g}") for weight in weights] if len(weights) <= _MAX_WEIGHTS_ADVISED else [...]
        )
        warn(
            f"The horizons are unevenly spaced, but the mean weights them equally, and has a median of {unweighted}. "
            f"Weighted by the time since the previous horizon, it has {weighted}. "
            f"For that, replace the target with {argument('target', advised)}.",
            code="uneven-steps",
        )


def warn_if_fan_contradicts_ar1(origin: Origin, coefficient: float) -> None:
    r"""Warn if the forecasts widen with the horizon much more or much less than the errors of this AR(1) do.

    Notes
    -----
    The variance of an AR(1)'s error :math:`h` steps ahead is proportional to
    :math:`1 + \rho^2 + \dots + \rho^{2h - 2}`, so the widening of a fan shows how persistent its errors are. The
    comparison of the first and last 90% intervals, and its thresholds, are our own rule of thumb.
    """
    # A nowcast or a backcast is narrow because its period is partly observed, which says nothing about persistence.
    future = np.flatnonzero(origin.horizons >= 1)
    if len(future) < 2:
        return
    ends = future[[0, -1]]
    first_width, last_width = np.ptp(origin.marginals[ends].quantiles([0.05, 0.95]), axis=1)
    if first_width <= 0 or last_width <= 0:
        return
    widening, implied = last_width / first_width, _ar1_widening(coefficient, origin.steps[ends])
    if implied / _TOO_FLAT <= widening <= implied * _TOO_STEEP:
        return
    candidates = np.linspace(0, 1, 21)
    best = min(candidates, key=lambda other: abs(_ar1_widening(other, origin.steps[ends]) - widening))
    if widening > _TOO_STEEP * _ar1_widening(1, origin.steps[ends]):
        advice = (
            f"No AR(1) widens so fast. Give {argument('correlation')}, or estimate it from past forecasts."
        )
    else:
        advice = (
            f"{_ar1_argument(best)} fits the fan best. If you know the errors' correlations, "
            f"give them with {argument('correlation')}."
        )
    first, last = origin.horizons[ends]
    warn(
        f"The fan contradicts {_ar1_argument(coefficient)}: it is {widening:.2f} times as wide at horizon {last} "
        f"as at horizon {first}, but the errors of that AR(1) are {implied:.2f} times as large. {advice}",
        code="fan-contradicts-ar1",
    )


def _ar1_widening(coefficient: float, steps: Ints) -> float:
    """Return the standard deviation of an AR(1)'s error at the second of two steps ahead, relative to the first."""
    first_variance, last_variance = (np.sum(coefficient ** (2 * np.arange(step))) for step in steps)
    return float(np.sqrt(last_variance / first_variance))


def _ar1_argument(coefficient: float) -> str:
    return argument("ar1", int(coefficient) if coefficient % 1 == 0 else round(float(coefficient), 6))


def _medians_if_different(reported: Floats, alternative: Floats) -> tuple[float, float] | None:
    """Return the medians of two samples if they differ materially, given the spread of the first."""
    low, median, high = np.quantile(reported, ONE_SD_QUANTILES)
    other_median = np.median(alternative)
    tolerance = max(_MATERIAL_GAP * (high - low) / 2, _RELATIVE_ROUNDING * max(abs(median), 1))
    return (float(median), float(other_median)) if abs(other_median - median) > tolerance else None


def _format_apart(one: float, other: float) -> tuple[str, str]:
    """Format two different numbers with two decimals, or with more if their difference needs them."""
    decimals = max(2, 1 - int(np.floor(np.log10(abs(one - other)))))
    return f"{one:.{decimals}f}", f"{other:.{decimals}f}"
