"""Section 6.1: the FRED-MD series that take part, and the random pairs of them."""

import csv
from collections.abc import Mapping
from itertools import combinations, product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from densitypaths.errors import InputError
from densitypaths.replication.bivariate.settings import GROUPS
from densitypaths.replication.running.iterations import generator

Pair = tuple[str, str]


class SeriesFacts(NamedTuple):
    """A series' transformation code in FRED-MD, and which of the paper's five groups it is in.

    Codes 2 and 3 take the first and the second difference, and codes 5 and 6 do the same to the logarithm.
    """

    code: int
    group: int

    @property
    def logged(self) -> bool:
        return self.code in (5, 6)

    @property
    def twice_integrated(self) -> bool:
        return self.code in (3, 6)


Catalogue = Mapping[str, SeriesFacts]  # by the name of the series


def read_series(provenance: str | Path) -> Catalogue:
    """Read the series that passed the paper's filter from the dataset's provenance."""
    with Path(provenance).open(encoding="utf-8", newline="") as file:
        return {
            row["series"]: SeriesFacts(int(float(row["code"])), int(float(row["group"])))
            for row in csv.DictReader(file)
            if row["status"] == "used"
        }


def draw_pairs(series: Catalogue, per_pairing: int, seed: int) -> list[Pair]:
    """Draw `per_pairing` pairs for every two groups, with one series from each group.

    No pair is drawn twice until all the pairs of its two groups have been drawn.
    """
    members: dict[int, list[str]] = {}
    for name in sorted(series):
        members.setdefault(series[name].group, []).append(name)
    if not 2 <= len(members) <= GROUPS:
        raise InputError(f"The pairs need series from two to {GROUPS} groups, but there are {len(members)}.")
    pairs = []
    for group, other_group in combinations(sorted(members), 2):
        possible = list(product(members[group], members[other_group]))
        rng = generator(seed, "pairs", group, other_group)
        shuffles = per_pairing // len(possible) + 1
        order = np.concatenate([rng.permutation(len(possible)) for _ in range(shuffles)])
        pairs += [possible[i] for i in order[:per_pairing]]
    return pairs
