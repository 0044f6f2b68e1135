"""However known forecasts are written, they give the known answer, or a message whose advice then gives it.

Faults hide where features meet. ROUND_TRIP_SEEDS=2000 tries more combinations than the suite has time for, and
ROUND_TRIP_SEEDS=5000:6000 tries others.
"""

import os

import pytest
from round_trip import attempts, checks_for
from written_forecasts import Written

SEEDS = range(*map(int, os.environ.get("ROUND_TRIP_SEEDS", "50").split(":")))


@pytest.mark.filterwarnings("ignore::densitypaths.DensityPathsWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_the_known_answer(seed, tmp_path):
    written = Written(seed, tmp_path)
    print(written.choices)
    *_, (_, history) = attempts(written)
    if isinstance(history, Exception):
        raise history
    for check in checks_for(written).values():
        check(history, written)
