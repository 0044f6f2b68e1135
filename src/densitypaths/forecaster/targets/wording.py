"""Describe a target in words: its formula, the units that it assumes, and a short name for it."""

from densitypaths.arguments import argument
from densitypaths.errors import listed
from densitypaths.files.calendars import Calendar
from densitypaths.forecaster.targets.aggregation import Target
from densitypaths.forecaster.targets.rates import CalendarFormula
from densitypaths.forecaster.time.releases import Growth, Published
from densitypaths.forecaster.time.timeline import Timeline

_NOUNS = {
    "sum": "the sum",
    "mean": "the mean",
    "min": "the minimum",
    "max": "the maximum",
    "cumsum": "the running total",
    "weighted": "the weighted sum",
    "function": "the function's value",
}
_MAX_WEIGHTS_SHOWN = 12


def capitalised(text: str) -> str:
    """Return the text with a capital first letter. Unlike `str.capitalize`, this leaves "2025Q1" as it is."""
    return text[:1].upper() + text[1:]


def target_noun(target: Target) -> str:
    """Return a name for the target that can be the subject of a sentence, such as "annual growth"."""
    if not target.is_calendar:
        return _NOUNS[target.name]
    if target.name == "yoy":
        return "year-on-year growth"
    adjective = "quarterly" if target.name == "quarterly" else "annual"
    if target.is_average_of_yoy:
        return "year-on-year growth of the average" if target.exact else "the mean year-on-year rate"
    return (
        f"{adjective} growth" if target.input == "growth" or target.as_growth else f"the {adjective} average"
    )


def forecast_noun(target: Target, calendar: Calendar) -> str:
    """Return a name for what is forecast in a single period, such as "the level"."""
    nouns = {
        "level": "the log level" if target.log_levels else "the level",
        "growth": f"growth on the {calendar.unit} before",
        "yoy": "the year-on-year rate",
    }
    return nouns.get(str(target.input), "the value")


def describe_formula(target: Target, calendar: Calendar) -> str:
    """Return one sentence that gives the target's formula and its units."""
    if not target.is_calendar:
        return _describe_statistic(target, calendar)
    formula, long_unit = target.formula(calendar), target.long_calendar.unit
    subject = "Growth on a year earlier" if formula.is_yoy else f"Growth of the {long_unit}'s average level"
    units = "in per cent at an annual rate" if formula.output_scale > 1 else "in per cent"
    ratio = "(new / old)^4" if formula.output_scale > 1 else "new / old"
    growth = f"100 log({ratio})" if target.log else f"100 ({ratio} - 1)"

    if target.is_growth_of_levels:
        return f"{subject}, {units}: {growth}."
    if target.input == "level" and target.log_levels:
        return f"The mean of the log levels over the {calendar.unit}s of each {long_unit}, not the log of their mean."
    if target.input == "level":
        return f"The mean over the {calendar.unit}s of each {long_unit}, in the units of the forecasts."
    if formula.size == 1 or (formula.is_yoy and target.input == "yoy"):
        return f"The rate that is forecast, {units}."
    if target.input == "yoy" and target.exact:
        return f"{subject} on a year earlier, {units}: {growth}, from the observed levels and the rates."
    if target.input == "yoy":
        return (
            f"The mean of the {long_unit}'s {formula.size} year-on-year rates, {units}. "
            "It only approximates the growth of the average level."
        )
    if target.exact:
        return f"{subject}, {units}: {growth}, from the compounded {calendar.unit}ly rates."
    verb = "as" if target.log and formula.is_yoy else "approximated by"  # log changes add up exactly
    return f"{subject}, {units}, {verb} {_describe_linear_weights(formula, calendar)}."


def describe_units(target: Target, timeline: Timeline) -> list[str]:
    """Return sentences on what the forecasts and the actuals were taken to be, which no file can show."""
    sentences = []
    if target.input in ("growth", "yoy"):
        uses_actuals_as_read = len(timeline.actuals) and isinstance(timeline.actuals, Published)
        subject = "Forecasts and actuals" if uses_actuals_as_read else "The forecasts"
        earlier = f"the {timeline.calendar.unit} before" if target.input == "growth" else "a year earlier"
        kind = "log growth" if target.log else "growth"
        convention = ", at an annual rate" if target.annualised else ", not annualised"
        sentences.append(
            f"{subject} are taken as {kind} on {earlier}, in per cent"
            f"{convention if target.input == 'growth' else ''}."
        )
    if target.is_growth_of_levels or isinstance(timeline.actuals, Growth):
        if target.log_levels:
            sentences.append(f"The levels are exp(value / {target.log_levels:g}).")
        else:
            sentences.append(
                f"The levels are taken as they stand. If they are logs already, state {argument('log_levels', 1)} "
                f"or {argument('log_levels', 100)}."
            )
    return sentences


def _describe_statistic(target: Target, calendar: Calendar) -> str:
    if target.name == "function":
        return f"Your function of the values of the forecast {calendar.unit}s."
    noun = "the unweighted mean" if target.name == "mean" else _NOUNS[target.name]
    if target.per:
        periods = f"the {calendar.unit}s of each {target.long_calendar.unit}"
    else:
        periods = f"the forecast {calendar.unit}s"
    if target.name == "weighted":
        weights = listed((f"{weight:.4g}" for weight in target.weights.values), _MAX_WEIGHTS_SHOWN)
        periods += "" if target.weights.labels else f" (weights {weights})"
    return f"{capitalised(noun)} over {periods}, in the units of the forecasts."


def _describe_linear_weights(formula: CalendarFormula, calendar: Calendar) -> str:
    size, rates = formula.size, f"{calendar.unit}ly rates"
    if formula.is_yoy:
        return f"the {'mean' if formula.annualised else 'sum'} of {size} {rates}"
    if size <= 4:
        numerators = ", ".join(map(str, [*range(1, size), *range(size, 0, -1)]))
    else:
        numerators = f"1, 2, ..., {size}, ..., 2, 1"
    denominator = size * formula.input_scale / formula.output_scale
    return f"weights ({numerators}) / {denominator:g} on {2 * size - 1} {rates}"
