"""The scrambled Sobol points of `scipy.stats.qmc.Sobol`, bit for bit, without importing `scipy.stats`.

That import takes longer than most jobs and commands need for their work. `scipy_points` is the plain twin.
"""

from functools import cache
from pathlib import Path

import numpy as np
import scipy

from densitypaths.arrays import Floats

BITS = 30
_PLACES = np.uint32(1) << np.arange(BITS, dtype=np.uint32)[::-1]  # of binary digits, from the highest
_JOE_AND_KUO = Path(scipy.__file__).parent / "stats" / "_sobol_direction_numbers.npz"


def scipy_points(dimensions: int, power: int, rng: np.random.Generator) -> Floats:
    """2 ** power points (dimension, point) in [0, 1)."""
    from scipy.stats import qmc

    return qmc.Sobol(dimensions, bits=BITS, rng=rng).random_base2(power).T


def sobol_points(dimensions: int, power: int, rng: np.random.Generator) -> Floats:
    """The same as `scipy_points`: a random linear map of each dimension's binary digits, then a random shift."""
    if not _JOE_AND_KUO.exists():  # scipy does not promise this file
        return scipy_points(dimensions, power, rng)
    own = rng.spawn(1)[0]
    shift = own.integers(2, size=(dimensions, BITS), dtype=np.uint32) @ _PLACES[::-1]
    mixing = np.tril(own.integers(2, size=(dimensions, BITS, BITS), dtype=np.uint32), -1) + np.eye(BITS)
    digits = (mixing @ _direction_digits(dimensions)[..., :power]).astype(np.uint32) & 1
    directions = _PLACES @ digits
    # In Gray-code order, each doubling mirrors the points so far and flips them by the next direction number.
    points = np.empty((dimensions, 2**power), np.uint32)
    points[:, 0] = shift
    for doubling in range(power):
        half = 2**doubling
        points[:, half : 2 * half] = points[:, half - 1 :: -1] ^ directions[:, doubling, None]
    return points * 2.0**-BITS


@cache
def _direction_digits(dimensions: int) -> Floats:
    """The binary digits (dimension, digit, number) of the direction numbers, by Bratley and Fox's recurrence."""
    polynomials, starts = _table()
    rows = [[1] * BITS]
    for polynomial, start in zip(
        polynomials[1:dimensions].tolist(), starts[1:dimensions].tolist(), strict=True
    ):
        degree = polynomial.bit_length() - 1
        numbers = start[:degree]
        while len(numbers) < BITS:
            following = numbers[-degree]
            for back in range(1, degree + 1):
                if polynomial >> (degree - back) & 1:
                    following ^= numbers[-back] << back
            numbers.append(following)
        rows.append(numbers)
    directions = np.array(rows) * _PLACES
    return (directions[:, None, :] & _PLACES[:, None] > 0).astype(float)


@cache
def _table() -> tuple[np.ndarray, np.ndarray]:
    with np.load(_JOE_AND_KUO) as table:
        return table["poly"], table["vinit"]
