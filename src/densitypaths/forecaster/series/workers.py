"""Run one job for each series on several cores, and yield the answers in order."""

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

Answer = TypeVar("Answer")
# A new Python takes two or three seconds to import the library, which is the time of about this many series.
_SERIES_THAT_REPAY_A_START = 8
_inherited: list[Callable[[], Any]] = []  # in a forked worker, the parent's jobs


@dataclass(frozen=True)
class Workers:
    """`cores` is None for as many as are useful.

    A fork starts at once, with the imports done and the tables read, but is safe only on Linux and in a process
    whose threads we know. So only the command sets `may_fork`, and a caller's session gets joblib's fresh processes.
    With those, `transform` of 53 FluSight locations on two cores took 31 s of processor time, against 18 s with forks.
    """

    cores: int | None = 1
    may_fork: bool = False

    def __post_init__(self) -> None:
        if self.cores is not None and not (isinstance(self.cores, Integral) and self.cores >= 1):
            raise InputError(f"{argument('cores')} must be a whole number, 1 or more, not {self.cores!r}.")

    def run(self, jobs: Sequence[Callable[[], Answer]]) -> Generator[Answer, None, None]:
        """Closing the generator abandons the jobs that have not begun."""
        forking = self.may_fork and sys.platform == "linux"
        count = self._count(len(jobs), forking)
        answers = (job() for job in jobs) if count == 1 else (_forked if forking else _fresh)(jobs, count)
        try:
            with closing(answers):
                yield from _with_progress(answers, len(jobs))
        except BrokenExecutor:
            raise DensityPathsError(
                f"A worker process was killed, perhaps for lack of memory. {argument('cores', 1)} needs less."
            ) from None

    def _count(self, jobs: int, forking: bool) -> int:
        if self.cores is not None or jobs == 1:
            return min(self.cores or 1, jobs)
        return max(1, min(cpu_count(), jobs if forking else jobs // _SERIES_THAT_REPAY_A_START))


def _fresh(jobs: Sequence[Callable[[], Answer]], count: int) -> Generator[Answer, None, None]:
    # Always processes: warnings are caught for each series, which threads would mix up.
    with parallel_config("loky", inner_max_num_threads=1):
        parallel = Parallel(count, return_as="generator", max_nbytes=None)
    answers = parallel(delayed(job)() for job in jobs)
    try:
        for answer in answers:  # noqa: UP028 (`yield from` would close it before its warning is silenced)
            yield answer
    finally:
        with warnings.catch_warnings(action="ignore"):  # that tasks were cancelled
            answers.close()


def _forked(jobs: Sequence[Callable[[], Answer]], count: int) -> Generator[Answer, None, None]:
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


def _with_progress(answers: Generator[Answer, None, None], total: int) -> Generator[Answer, None, None]:
    if total == 1 or not (sys.stderr and sys.stderr.isatty()):
        yield from answers
        return
    first = next(answers)  # the workers are forked here, before tqdm starts a thread
    with tqdm(total=total, initial=1, unit=" series", leave=False) as bar:
        yield first
        for answer in answers:
            bar.update()
            yield answer
