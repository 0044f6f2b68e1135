"""Seeding and running the iterations of an experiment, so that neither cores nor chunks change a result."""

import zlib
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
from joblib import Parallel, delayed, parallel_config
from tqdm import tqdm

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
    with parallel_config(backend="loky", inner_max_num_threads=1):
        results = Parallel(n_jobs=threads, return_as="generator")(delayed(task)(item) for item in items)
        return list(tqdm(results, title, total=len(items), delay=3, mininterval=3, disable=None))


def run_chunk(iteration: Callable[[int], Arrays], snakemake: Any) -> Arrays:
    """The iterations from the job's wildcard `first` up to `stop`, on the job's threads."""
    numbers = range(int(snakemake.wildcards.first), int(snakemake.wildcards.stop))
    return stack(map_in_workers(iteration, numbers, snakemake.threads, snakemake.rule))


def stack(results: Sequence[Arrays]) -> Arrays:
    """Each named array, with a first axis over the iterations."""
    return {name: np.stack([result[name] for result in results]) for name in results[0]}
