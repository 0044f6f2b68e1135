"""Give each series its own random numbers. They depend on its name, and not on the other series or on the cores.

A series that is read alone has the name "", and uses the seed as it is.
"""

import hashlib

import numpy as np

from densitypaths.arrays import Ints


def series_seed(seed: int, series: str) -> int:
    """Return the seed of one series, derived from the user's seed and the series' name."""
    if not series:
        return seed
    digest = hashlib.sha256(f"{seed} {series}".encode(errors="backslashreplace")).digest()
    return int.from_bytes(digest[:7], "big")


def origin_seed(seed: int, position: int) -> int:
    """Return the seed of one origin in a backtest. No other seed and position give the same one."""
    return seed * 2**32 + position


def series_draw_order(draws: int, seed: int, series: str) -> Ints | slice:
    """Return a random order for the draws of a series, which makes them independent of other series' draws.

    Another seed is not enough. However they are scrambled, Sobol sequences visit the two halves of the unit interval
    in the same order or in the opposite one, so their k-th points correlate at about plus or minus 0.75.
    """
    if not series:
        return slice(None)
    return np.random.default_rng([series_seed(seed, series), 1]).permutation(draws)
