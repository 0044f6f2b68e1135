"""What every workflow script does: keep a log, and read and write its files."""

import logging
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from densitypaths.errors import DensityPathsError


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
        with threadpool_limits(1):
            yield
    except DensityPathsError as error:
        logging.error("%s", error)
        sys.exit(1)
    except Exception:
        logging.exception("The job failed.")
        sys.exit(1)


def save_tables(tables: Mapping[str, pd.DataFrame], outputs: Any) -> None:
    """Write each table to the rule's output of the same name."""
    for name, table in tables.items():
        table.to_csv(outputs[name], index=False, lineterminator="\n")


def join_tables(paths: Sequence[str]) -> pd.DataFrame:
    """The rows of several tables as text, so that no number changes."""
    return pd.concat(
        [pd.read_csv(path, dtype=str, keep_default_na=False) for path in paths], ignore_index=True
    )


def join_chunks(paths: Sequence[str]) -> dict[str, np.ndarray]:
    """Each named array of the chunks, over all their iterations."""
    chunks = [dict(np.load(path)) for path in paths]
    return {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]}


def read_observations(path: str, frequency: str) -> pd.DataFrame:
    table = pd.read_csv(path, index_col="period", float_precision="round_trip")
    return table.set_axis(pd.PeriodIndex(table.index, freq=frequency))


def read_used_series(provenance: str) -> pd.DataFrame:
    return pd.read_csv(provenance).query("status == 'used'").set_index("series")
