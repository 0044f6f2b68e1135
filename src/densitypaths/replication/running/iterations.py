"""Seeding and running the iterations of an experiment, so that neither cores nor chunks change a result."""

import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np

Arrays = dict[str, np.ndarray]
Item = TypeVar("Item")
Result = TypeVar("Result")


def generator(seed: int, *labels: object) -> np.random.Generator:
    """A stream that depends on the master seed and the labels alone."""
    return np.random.default_rng([seed, *(zlib.crc32(str(label).encode()) for label in labels)])


def map_in_workers(
    task: Callable[[Item], Result], items: Sequence[Item], threads: int, title: str
) -> list[Result]:
    """The task's results in order, with a progress bar on a terminal if it takes more than a few seconds."""
    results = map(task, items) if threads == 1 else _in_workers(task, items, threads)
    if not sys.stderr.isatty():
        return list(results)
    from tqdm import tqdm  # slow to import

    return list(tqdm(results, title, total=len(items), delay=3, mininterval=3))


def _in_workers(task: Callable[[Item], Result], items: Sequence[Item], threads: int) -> Iterator[Result]:
    from joblib import Parallel, delayed, parallel_config  # slow to import, and most jobs have one thread

    with parallel_config(backend="loky", inner_max_num_threads=1):
        yield from Parallel(n_jobs=threads, return_as="generator")(delayed(task)(item) for item in items)


def stack(results: Sequence[Arrays]) -> Arrays:
    """Each named array, with a first axis over the iterations."""
    return {name: np.stack([result[name] for result in results]) for name in results[0]}
