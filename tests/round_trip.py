"""Read the forecasts of `written_forecasts` as a user would, and check the answers against the known ones.

This module also runs under earlier releases (see `compare_releases.py`), so it uses only what they offer too.
"""

import ast
import re
import warnings

import numpy as np
from ar1_forecasts import reported
from scipy import stats
from written_forecasts import LAST, LEVEL, STEPS

import densitypaths as dp
from densitypaths.arguments import spelled_by

MAX_ATTEMPTS = 6
ARGUMENT = re.compile(r"<(\w+) (.*?)>")
AHEAD = np.arange(1, STEPS + 1)


def advice_in(message, written):
    """Return the first argument that the message offers outright, or under a condition that these files meet."""
    for sentence in re.split(r"(?<=\.)\s+(?=[A-Z]|\(\d\))", message):
        applies = not sentence.startswith("If") or any(re.search(fact, sentence) for fact in written.facts)
        if applies and (offered := ARGUMENT.search(sentence)):
            return offered[1], ast.literal_eval(offered[2].replace("Ellipsis", "'North'"))
    return None


def read(written, options):
    """Return the History or the InputError, and the advice to follow next, if any.

    A warning's advice is followed only where it is conditional, since that is how a warning asks a question.
    """
    with warnings.catch_warnings(record=True, action="always") as caught, spelled_by("<{} {!r}>".format):
        try:
            history = dp.read_history(written.forecasts, written.actuals, **options)
        except dp.InputError as error:
            return error, advice_in(str(error), written)
    questions = (str(warning.message).partition(". If ")[2] for warning in caught)
    return history, next(filter(None, (advice_in(f"If {text}", written) for text in questions)), None)


def attempts(written):
    """Yield the options and the result of each attempt, as a user adds the options that the messages advise."""
    options = dict(written.options)
    for _ in range(MAX_ATTEMPTS):
        result, advice = read(written, options)
        yield options, result
        if advice is None:
            return
        name, value = advice
        if isinstance(value, dict):
            value = (options.get(name) or {}) | value
        if options.get(name) == value:
            break
        options = options | {name: value}
    yield options, dp.InputError(f"The advice leads nowhere: {options}")


def check_sum(history, written):
    """The latest round's errors are those of a random walk, whose steps count from the last known period."""
    total = dp.transform(history, "sum", ar1=1, draws=1024)
    np.testing.assert_allclose(
        total.correlation, np.sqrt(np.minimum.outer(AHEAD, AHEAD) / np.maximum.outer(AHEAD, AHEAD))
    )
    mean, sd = written.mean(LAST, AHEAD).sum(), written.sd(LAST, 1) * np.linalg.norm(AHEAD)
    np.testing.assert_allclose(
        reported(total.quantiles), stats.norm.ppf([0.05, 0.5, 0.95], mean, sd), atol=0.2
    )
    if written.frequency != "W-SAT":  # a week may be named by either end
        assert list(total.paths.columns) == list(written.periods[LAST + AHEAD].astype(str))


def check_annual_average(history, written):
    """The latest round has seen a part of the year, in the release of its day."""
    seen = {"Q": 2, "M": 10}[written.frequency]
    average = dp.transform(history, "annual-average", input="level", ar1=1, draws=1024)
    known = [written.released(period, LAST) for period in range(LAST - seen + 1, LAST + 1)]
    expected = np.mean([*known, *written.mean(LAST, AHEAD[:2])])
    np.testing.assert_allclose(reported(average.quantiles)[1], expected, rtol=0, atol=0.02 / (seen + 2))


def check_medians(history, written):
    """Every forecast is at its own origin and horizon."""
    expected = [
        [written.mean(round_, step) if step in own else np.nan for step in AHEAD]
        for round_, own in written.steps.items()
    ]
    np.testing.assert_allclose(history.marginals.ppf(0.5), expected)


def check_outcomes(history, written):
    """Each complete round is scored on its own base. The incomplete ones are too few to be scored."""
    records = dp.evaluate(history, "sum", ar1=1, draws=128).records
    complete = [round_ for round_, own in written.steps.items() if len(own) == STEPS]
    expected = [written.base(round_) * LEVEL[round_ + AHEAD].sum() for round_ in complete]
    found = records[records["ahead"] != "whole path"].groupby("origin")["outcome"].first()
    np.testing.assert_allclose(found, expected)


def checks_for(written):
    """Return the checks that apply to these forecasts, by name."""
    checks = {"sum": check_sum, "medians": check_medians}
    if written.frequency in ("Q", "M"):
        checks["annual average"] = check_annual_average
    if not written.is_lone:
        checks["outcomes"] = check_outcomes
    return checks
