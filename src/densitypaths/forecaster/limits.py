"""The sizes beyond which a request is refused, and the least history that a copula needs."""

from densitypaths.errors import InputError
from densitypaths.forecaster.values import as_whole_number

MAX_ROWS = 50_000_000
MAX_HORIZONS = 400
MAX_BACKTEST_ORIGINS = 10_000
MIN_DRAWS, MAX_DRAWS, MAX_PATH_VALUES = 100, 1_000_000, 50_000_000
FEWEST_ORIGINS = 10


def check_sampling(draws: int, seed: int, horizons: int = 1) -> tuple[int, int]:
    """Check that the number of draws and the seed are within their limits, and return both as integers."""
    draws, seed = as_whole_number(draws, "draws"), as_whole_number(seed, "seed")
    if not MIN_DRAWS <= draws <= MAX_DRAWS:
        raise InputError(
            f"The number of draws must be a whole number from {MIN_DRAWS} to the limit of {MAX_DRAWS:,}."
        )
    if draws * horizons > MAX_PATH_VALUES:
        raise InputError(
            f"{draws:,} draws of {horizons} horizons is beyond the limit of {MAX_PATH_VALUES:,} values."
        )
    if seed < 0:
        raise InputError(f"The seed must be a whole number, 0 or more, not {seed}.")
    return draws, seed
