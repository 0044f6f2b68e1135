"""What surrounds the work of every workflow script: its log, its record, its cost, and the reporting of errors."""

import errno
import gc
import json
import logging
import os
import shlex
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil
from threadpoolctl import threadpool_limits

from densitypaths.errors import DensityPathsError
from densitypaths.replication.running.job_records import checksums, record_job
from densitypaths.replication.running.library_files import require_the_listed_code

COST_SUFFIX = ".cost.json"  # of the file beside each job's log
_CANNOT_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS)
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


@contextmanager
def job(snakemake: Any) -> Iterator[None]:
    """Run the body as the job that Snakemake describes, and record its files, time and memory."""
    log, listing = Path(snakemake.log[0]), Path(snakemake.input.code)
    # The garbage collector can skip the imported libraries. Otherwise it makes each forked worker copy their memory,
    # and takes half a second over them when Python exits.
    gc.freeze()
    with _logged(log):
        require_the_listed_code(listing)
        inputs = checksums(snakemake.input)
        # BLAS rounds differently on several threads, and results must not depend on the cores.
        os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))  # for a library that is loaded later
        with threadpool_limits(1):
            yield
        record_job(listing, inputs, checksums(snakemake.output))
        cost = {"rule": snakemake.rule, "threads": snakemake.threads, **_cost_so_far()}
        draft = log.with_suffix(".draft")  # another job may be reading the costs
        draft.write_text(json.dumps(cost), encoding="utf-8")
        draft.replace(log.with_suffix(COST_SUFFIX))


def quoted_for_shell(path: str, windows: bool) -> str:
    """Quote a path so that it is one word of the command that starts a job.

    cmd.exe takes single quotes for part of the name. It knows only double quotes, which no Windows path contains.
    """
    return f'"{path}"' if windows else shlex.quote(path)


def project_folder(snakemake: Any) -> Path:
    """Return the project's folder. The job's script lies in its workflow/scripts/SECTION."""
    return Path(snakemake.scriptdir).resolve().parents[2]


@contextmanager
def _logged(path: Path) -> Iterator[None]:
    """Log to the job's file, and warnings to the terminal too. Our own errors end it without a traceback."""
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    handlers: list[logging.Handler] = [logging.FileHandler(path, "w", encoding="utf-8"), terminal]
    logging.basicConfig(format="%(levelname)s: %(message)s", handlers=handlers, force=True)
    logging.getLogger("densitypaths").setLevel(logging.INFO)
    logging.captureWarnings(True)
    try:
        yield
    except DensityPathsError as error:
        logging.error("%s", error)
        sys.exit(1)
    except Exception as error:
        if isinstance(error, OSError) and error.errno in _CANNOT_WRITE:
            logging.error("The job's output cannot be written: %s", error)
        else:
            logging.exception("The job failed.")
        sys.exit(1)


def _cost_so_far() -> dict[str, float]:
    """Return the time that this process and its workers have taken, and the most memory that this process has."""
    process = psutil.Process()
    own = process.cpu_times()
    ended_workers = own.children_user + own.children_system
    living_workers = sum(sum(child.cpu_times()[:2]) for child in process.children(recursive=True))
    return {
        "seconds": time.time() - process.create_time(),
        "processor_seconds": own.user + own.system + ended_workers + living_workers,
        "worker_seconds": ended_workers + living_workers,
        "peak_mb": _peak_bytes(process) / 2**20,
    }


def _peak_bytes(process: psutil.Process) -> int:
    """Return the process's peak memory on Linux and Windows, and its present memory on other systems."""
    status = Path("/proc", str(process.pid), "status")
    if status.exists():
        for line in status.read_text(encoding="utf-8", errors="replace").splitlines():
            if line.startswith("VmHWM:"):
                return 1024 * int(line.split()[1])
    memory = process.memory_info()
    return getattr(memory, "peak_wset", memory.rss)
