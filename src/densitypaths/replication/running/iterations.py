"""Seeding and running the iterations of an experiment, so that neither cores nor chunks change a result."""

import logging
import multiprocessing
import os
import signal
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
from tqdm import tqdm

Arrays = dict[str, np.ndarray]
Item = TypeVar("Item")
Result = TypeVar("Result")

_CAN_FORK = sys.platform == "linux"  # forking is unsafe on macOS, and Windows has none
_MANY_ITEMS = 100  # so many that doing the first one alone delays the others very little

logger = logging.getLogger(__name__)


def generator(seed: int, *labels: object) -> np.random.Generator:
    """Return a random number generator that depends only on the master seed and the labels."""
    return np.random.default_rng([seed, *(zlib.crc32(str(label).encode()) for label in labels)])


def map_in_workers(
    task: Callable[[Item], Result], items: Sequence[Item], threads: int, title: str
) -> list[Result]:
    """Apply the task to each item in up to `threads` worker processes, and return the results in order.

    The task must be picklable, such as a `functools.partial` of a module's function. A terminal shows a progress
    bar with this title if the work takes more than a few seconds.
    """
    workers = min(threads, len(items))
    remaining = iter(tqdm(items, title, delay=3, mininterval=3, disable=None))
    if workers <= 1:
        return [task(item) for item in remaining]

    # Imported here because a job with one thread does not need it.
    from joblib import Parallel, delayed, parallel_config

    if not _CAN_FORK:
        with parallel_config(backend="loky", inner_max_num_threads=1):
            return Parallel(workers, max_nbytes=None)(delayed(task)(item) for item in remaining)

    # Forked workers inherit the imports, and the compiled code that the first item loads. That saves each 2 seconds.
    first = [task(next(remaining))] if len(items) >= _MANY_ITEMS else []
    forking = multiprocessing.get_context("fork")
    with Parallel(workers, backend=forking, max_nbytes=None) as parallel, _exit_if_a_worker_is_killed():
        return first + parallel(delayed(task)(item) for item in remaining)


@contextmanager
def _exit_if_a_worker_is_killed() -> Iterator[None]:
    """End the job when one of its workers is killed. joblib's forking backend would wait for it for ever."""
    workers = multiprocessing.active_children()

    def check_workers(signal_number: int, frame: object) -> None:
        # When a task raises an error, joblib itself ends the workers, with SIGTERM.
        if any(worker.exitcode not in (None, 0, -signal.SIGTERM) for worker in workers):
            logger.error("A worker process was killed, perhaps for lack of memory. Fewer --cores need less.")
            os._exit(1)  # an orderly exit could wait for a lock that the worker held

    previous_handler = signal.signal(signal.SIGCHLD, check_workers)
    try:
        yield
    finally:
        signal.signal(signal.SIGCHLD, previous_handler)


def run_chunk(iteration: Callable[[int], Arrays], snakemake: Any) -> Arrays:
    """Run the iterations from the job's wildcard `first` up to `stop`, on the job's threads."""
    numbers = range(int(snakemake.wildcards.first), int(snakemake.wildcards.stop))
    return stack(map_in_workers(iteration, numbers, snakemake.threads, snakemake.rule))


def stack(results: Sequence[Arrays]) -> Arrays:
    """Stack the iterations' arrays by name, along a new first axis."""
    return {name: np.stack([result[name] for result in results]) for name in results[0]}
