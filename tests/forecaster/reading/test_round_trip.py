"""However known forecasts are written, they give the known answer, or a message whose advice then gives it.

Faults hide where features meet. ROUND_TRIP_SEEDS=2000 tries more combinations than the suite has time for.
"""

import ast
import os
import re
import warnings

import numpy as np
import pytest
from ar1_forecasts import reported
from scipy import stats
from written_forecasts import LAST, LEVEL, STEPS, Written

import densitypaths as dp
from densitypaths.arguments import spelled_by

SEEDS = range(int(os.environ.get("ROUND_TRIP_SEEDS", "50")))
MOST_MESSAGES = 6
ARGUMENT = re.compile(r"<(\w+) (.*?)>")


def advice_in(message, written):
    """The first argument that it offers outright, or under a condition that is true of these files."""
    for sentence in re.split(r"(?<=\.) (?=[A-Z])", message):
        is_true = not sentence.startswith("If") or any(re.search(fact, sentence) for fact in written.facts)
        if is_true and (offered := ARGUMENT.search(sentence)):
            return offered[1], ast.literal_eval(offered[2].replace("Ellipsis", "'North'"))
    return None


def read_as_advised(written):
    """An error must have advice. A warning's is followed only where it asks something of the user."""
    options = dict(written.options)
    for _ in range(MOST_MESSAGES):
        with warnings.catch_warnings(record=True, action="always") as caught, spelled_by("<{} {!r}>".format):
            try:
                history = dp.read_history(written.forecasts, written.actuals, **options)
            except dp.InputError as error:
                advice = advice_in(str(error), written)
                assert advice, str(error)
            else:
                questions = (str(warning.message).partition(". If ")[2] for warning in caught)
                advice = next(filter(None, (advice_in(f"If {text}", written) for text in questions)), None)
                if advice is None:
                    return history
        name, value = advice
        options[name] = options.get(name, {}) | value if isinstance(value, dict) else value
    pytest.fail(f"The advice leads nowhere: {options}")


@pytest.mark.filterwarnings("ignore::densitypaths.DensityPathsWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_the_known_answer(seed, tmp_path):
    written = Written(seed, tmp_path)
    print(written.choices)
    history = read_as_advised(written)
    steps = np.arange(1, STEPS + 1)
    means = written.mean(LAST, steps)

    # The latest round's sum. The errors are those of a random walk, whose steps count from the last known period.
    total = dp.transform(history, "sum", ar1=1, draws=1024)
    np.testing.assert_allclose(
        total.correlation, np.sqrt(np.minimum.outer(steps, steps) / np.maximum.outer(steps, steps))
    )
    spread = written.sd(LAST, 1) * np.linalg.norm(steps)
    np.testing.assert_allclose(
        reported(total.quantiles), stats.norm.ppf([0.05, 0.5, 0.95], means.sum(), spread), atol=0.2
    )
    if written.frequency != "W-SAT":  # a week may go by either end
        assert list(total.paths.columns) == list(written.periods[LAST + steps].astype(str))

    # An average that the latest round has seen a part of, in the release of its day.
    if seen := {"Q": 2, "M": 10}.get(written.frequency):
        average = dp.transform(history, "annual-average", input="level", ar1=1, draws=1024)
        known = [written.released(period, LAST) for period in range(LAST - seen + 1, LAST + 1)]
        assert reported(average.quantiles)[1] == pytest.approx(
            np.mean([*known, *means[:2]]), abs=0.02 / (seen + 2)
        )

    # Every forecast is in its place.
    expected = [
        [written.mean(round_, step) if step in own else np.nan for step in steps]
        for round_, own in written.steps.items()
    ]
    np.testing.assert_allclose(history.marginals.ppf(0.5), expected)

    # Each whole round's outcome, on that round's base. The others are too few to be scored.
    if not written.is_lone:
        records = dp.evaluate(history, "sum", ar1=1, draws=128).records
        whole = [round_ for round_, own in written.steps.items() if len(own) == STEPS]
        outcomes = [written.base(round_) * LEVEL[round_ + steps].sum() for round_ in whole]
        found = records[records["ahead"] != "whole path"].groupby("origin")["outcome"].first()
        np.testing.assert_allclose(found, outcomes)
