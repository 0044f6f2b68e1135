"""Sizes beyond which a request is refused at once, and the least history that a copula needs."""

import numbers

from densitypaths.errors import InputError

MAX_ROWS = 50_000_000
MAX_HORIZONS = 400
MAX_BACKTEST_ORIGINS = 10_000
MIN_DRAWS, MAX_DRAWS, MAX_PATH_VALUES = 100, 1_000_000, 50_000_000
FEWEST_ORIGINS = 10


def check_sampling(draws: int, seed: int, horizons: int = 1) -> None:
    if not isinstance(draws, numbers.Integral) or not MIN_DRAWS <= draws <= MAX_DRAWS:
        raise InputError(
            f"The number of draws must be a whole number from {MIN_DRAWS} to the limit of {MAX_DRAWS:,}."
        )
    if draws * horizons > MAX_PATH_VALUES:
        raise InputError(
            f"{draws:,} draws of {horizons} horizons is beyond the limit of {MAX_PATH_VALUES:,} values."
        )
    if not isinstance(seed, numbers.Integral) or seed < 0:
        raise InputError(f"The seed must be a whole number, 0 or more, not {seed!r}.")
