"""Run one job for each series on several cores, and yield the results in order."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from numbers import Integral
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed, parallel_config
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from densitypaths.arguments import argument
from densitypaths.errors import DensityPathsError, InputError

Result = TypeVar("Result")
# A new process takes two or three seconds to import the library, which is as long as this many series take.
_SERIES_PER_NEW_PROCESS = 8
_inherited: list[Callable[[], Any]] = []  # in a forked worker, the parent's jobs


@dataclass(frozen=True)
class Workers:
    """A pool of processes. If `cores` is None, it has as many as are useful.

    A fork starts at once, with the imports done and the tables read, but is safe only on Linux and in a process
    whose threads we know. So only the command sets `may_fork`, and a caller's session gets joblib's fresh processes.
    With those, `transform` of 53 FluSight locations on two cores took 31 s of processor time, against 18 s with forks.
    """

    cores: int | None = 1
    may_fork: bool = False

    def __post_init__(self) -> None:
        if self.cores is not None and not (isinstance(self.cores, Integral) and self.cores >= 1):
            raise InputError(f"{argument('cores')} must be a whole number, 1 or more, not {self.cores!r}.")

    def run(self, jobs: Sequence[Callable[[], Result]]) -> Generator[Result, None, None]:
        """Yield the jobs' results in order. Closing the generator abandons the jobs that have not begun."""
        forking = self.may_fork and sys.platform == "linux"
        count = self._process_count(len(jobs), forking)
        if count == 1:
            results = (job() for job in jobs)
        else:
            results = _run_forked(jobs, count) if forking else _run_in_new_processes(jobs, count)
        try:
            with closing(results):
                yield from _with_progress(results, len(jobs))
        except BrokenExecutor:
            raise DensityPathsError(
                f"A worker process was killed, perhaps for lack of memory. {argument('cores', 1)} needs less."
            ) from None

    def _process_count(self, jobs: int, forking: bool) -> int:
        if self.cores is not None or jobs == 1:
            return min(self.cores or 1, jobs)
        return max(1, min(cpu_count(), jobs if forking else jobs // _SERIES_PER_NEW_PROCESS))


def _run_in_new_processes(jobs: Sequence[Callable[[], Result]], count: int) -> Generator[Result, None, None]:
    # Always processes: warnings are caught for each series, which threads would mix up.
    with parallel_config("loky", inner_max_num_threads=1):
        parallel = Parallel(count, return_as="generator", max_nbytes=None)
    results = parallel(delayed(job)() for job in jobs)
    try:
        for result in results:  # noqa: UP028 (`yield from` would close it before its warning is silenced)
            yield result
    finally:
        with warnings.catch_warnings(action="ignore"):  # joblib warns that tasks were cancelled
            results.close()


def _run_forked(jobs: Sequence[Callable[[], Result]], count: int) -> Generator[Result, None, None]:
    # joblib's own forking backend yields nothing until the end, and waits for ever on a killed worker.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("fork"), _start_worker, (jobs,))
    try:
        yield from pool.map(_run_inherited, range(len(jobs)))
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(jobs: Sequence[Callable[[], Any]]) -> None:
    _inherited[:] = jobs
    threadpool_limits(1)  # each core runs a series, so the linear algebra gets no threads of its own
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker without a traceback
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run_inherited(position: int) -> Any:
    return _inherited[position]()


def _with_progress(results: Generator[Result, None, None], total: int) -> Generator[Result, None, None]:
    if total == 1 or not (sys.stderr and sys.stderr.isatty()):
        yield from results
        return
    first = next(results)  # the workers are forked here, before tqdm starts a thread
    with tqdm(total=total, initial=1, unit=" series", leave=False) as bar:
        yield first
        for result in results:
            bar.update()
            yield result
