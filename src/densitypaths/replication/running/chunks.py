"""The files of a long job's share of the work: arrays, each stored under the design that it belongs to."""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from densitypaths.replication.running.iterations import Arrays

Labels = dict[str, Any]  # which design some arrays belong to, such as {"errors": "normal", "theta": 0.4}


def save_chunk(path: str, designs: Iterable[tuple[Labels, Arrays]]) -> None:
    """Each array is stored under its design's labels and its own name. Its first axis is the chunk's share."""
    named: dict[str, Any] = {
        f"{json.dumps(labels)} {name}": values
        for labels, arrays in designs
        for name, values in arrays.items()
    }
    np.savez(path, **named)


def read_chunks(paths: Iterable[str]) -> list[tuple[Labels, Arrays]]:
    """Each design that the chunks hold, with its arrays joined over them."""
    parts: dict[str, dict[str, list[np.ndarray]]] = defaultdict(lambda: defaultdict(list))
    for path in paths:
        with np.load(path) as chunk:
            for key, values in chunk.items():
                labels, _, name = key.rpartition(" ")
                parts[labels][name].append(values)
    return [
        (json.loads(labels), {name: np.concatenate(pieces) for name, pieces in arrays.items()})
        for labels, arrays in parts.items()
    ]


def arrays_of(design: Labels, designs: Iterable[tuple[Labels, Arrays]]) -> Arrays:
    """One design among those of `read_chunks`. It has no arrays if its data were missing."""
    return next((arrays for labels, arrays in designs if labels == design), {})
