"""The frame of every workflow script: its log, and how it ends."""

import errno
import gc
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from threadpoolctl import threadpool_limits

from densitypaths.errors import DensityPathsError

__all__ = ["DensityPathsError", "logged"]  # what a script needs to run, and to fail with a message

_CANNOT_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS)
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")

# Importing a library makes many objects and no garbage, and looking for garbage takes a tenth of a short job.
# So each script imports this module first.
gc.set_threshold(500_000)


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Log to the job's file, and warnings to the terminal too. Our own errors end it without a traceback."""
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    handlers: list[logging.Handler] = [logging.FileHandler(path, "w", encoding="utf-8"), terminal]
    logging.basicConfig(format="%(levelname)s: %(message)s", handlers=handlers, force=True)
    logging.getLogger("densitypaths").setLevel(logging.INFO)
    logging.captureWarnings(True)
    try:
        # BLAS rounds differently on several threads, and results must not depend on the cores.
        os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))  # for a library that is loaded later
        with threadpool_limits(1):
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
    finally:
        gc.freeze()  # the process is about to end, and collecting numba's objects takes half a second
