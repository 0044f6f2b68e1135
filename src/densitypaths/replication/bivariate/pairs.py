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
    """FRED-MD's transformation code, and which of the paper's five groups the series is in."""

    code: int
    group: int

    @property
    def logged(self) -> bool:
        return self.code in (5, 6)

    @property
    def twice_integrated(self) -> bool:
        return self.code in (3, 6)


Catalogue = Mapping[str, SeriesFacts]


def read_series(provenance: str | Path) -> Catalogue:
    """The series that passed the paper's filter."""
    with Path(provenance).open(encoding="utf-8", newline="") as file:
        return {
            row["series"]: SeriesFacts(int(float(row["code"])), int(float(row["group"])))
            for row in csv.DictReader(file)
            if row["status"] == "used"
        }


def draw_pairs(series: Catalogue, per_pairing: int, seed: int) -> list[Pair]:
    """Equally many pairs from each two groups, without replacement until a pairing runs out."""
    members: dict[int, list[str]] = {}
    for name in sorted(series):
        members.setdefault(series[name].group, []).append(name)
    if not 2 <= len(members) <= GROUPS:
        raise InputError(f"The pairs need series from two to {GROUPS} groups, but there are {len(members)}.")
    pairs = []
    for a, b in combinations(sorted(members), 2):
        possible = list(product(members[a], members[b]))
        rng, rounds = generator(seed, "pairs", a, b), per_pairing // len(possible) + 1
        order = np.concatenate([rng.permutation(len(possible)) for _ in range(rounds)])
        pairs += [possible[i] for i in order[:per_pairing]]
    return pairs
