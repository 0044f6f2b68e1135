"""A series' own random numbers. They depend on its name, and so not on the other series or on the cores.

A lone series has the name "", and uses the seed as it is.
"""

import hashlib

import numpy as np

from densitypaths.arrays import Ints


def own_seed(seed: int, series: str) -> int:
    if not series:
        return seed
    digest = hashlib.sha256(f"{seed} {series}".encode(errors="backslashreplace")).digest()
    return int.from_bytes(digest[:7], "big")


def own_order(draws: int, seed: int, series: str) -> Ints | slice:
    """An order for the series' draws.

    Another seed is not enough: however they are scrambled, Sobol sequences visit the halves of the unit interval
    in the same order or its mirror, so that the k-th points of two of them correlate at about plus or minus 0.75.
    """
    return np.random.default_rng([own_seed(seed, series), 1]).permutation(draws) if series else slice(None)
