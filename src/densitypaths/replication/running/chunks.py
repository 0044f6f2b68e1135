"""The files in which a chunk, one job's share of an experiment's iterations, stores its arrays."""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from densitypaths.replication.running.iterations import Arrays

Labels = dict[str, Any]  # which design some arrays belong to, such as {"errors": "normal", "theta": 0.4}


def save_chunk(path: str, designs: Iterable[tuple[Labels, Arrays]]) -> None:
    """Store each array under its design's labels and its own name. Its first axis runs over the chunk's iterations."""
    named: dict[str, Any] = {
        f"{json.dumps(labels)} {name}": values
        for labels, arrays in designs
        for name, values in arrays.items()
    }
    np.savez(path, **named)


def read_chunks(paths: Iterable[str]) -> list[tuple[Labels, Arrays]]:
    """Return the labels of each design in these files, and its arrays concatenated over the chunks."""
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
    """Return one design's arrays from the result of `read_chunks`. There are none if its data were missing."""
    return next((arrays for labels, arrays in designs if labels == design), {})
