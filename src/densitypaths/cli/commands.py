"""The commands and their help. What they do is in running.py, which is loaded only once there is work to do."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from densitypaths.cli.options.dependence import DEPENDENCE
from densitypaths.cli.options.kinds import GroupedCommand
from densitypaths.cli.options.layout import DISTRIBUTIONS, FILES
from densitypaths.cli.options.output import HUB, IN_AND_OUT, QUESTIONS, SAVING, sampling
from densitypaths.cli.options.series import BY, RUNNING, SELECT
from densitypaths.cli.options.target import TARGET
from densitypaths.cli.options.time import TIME

_FORECASTS = click.Argument(["forecasts"])
_HISTORY = [*DEPENDENCE, *SELECT, *BY, *RUNNING, *TIME, *DISTRIBUTIONS, *FILES]


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="densitypaths")
def main() -> None:
    """Join density forecasts across horizons, for annual averages and questions about paths.

    \b
    To try it on simulated forecasts:
      densitypaths example demo
      densitypaths transform demo/forecasts.csv --actuals demo/actuals.csv \\
          --input growth --target annual-average
    """
    atexit.register(gc.freeze)  # collecting what is about to go anyway would take a tenth of a run


@main.command(
    cls=GroupedCommand,
    params=[
        _FORECASTS,
        *IN_AND_OUT,
        *SAVING,
        *TARGET,
        *QUESTIONS,
        *_HISTORY,
        *sampling(65536, "Paths by each method."),
    ],
)
def transform(**options: Any) -> None:
    """Forecast a target from FORECASTS, a file or a folder of files.

    \b
    For example, annual growth from forecasts of quarterly growth:
      densitypaths transform forecasts.csv --actuals actuals.csv \\
          --input growth --target annual-average
    """
    with _importing(several_series=bool(options["by"])):
        from densitypaths.cli import running
    running.transform(**options)


@main.command(
    cls=GroupedCommand,
    params=[
        _FORECASTS,
        *IN_AND_OUT,
        *TARGET,
        *_HISTORY,
        *sampling(4096, "Paths by each method at each origin."),
    ],
)
def evaluate(**options: Any) -> None:
    """Backtest FORECASTS: does the copula help them?

    \b
    For example, for the total over all horizons at each location:
      densitypaths evaluate forecasts.csv --actuals actuals.csv --target sum --by location
    """
    with _importing(several_series=bool(options["by"])):
        from densitypaths.cli import running
    running.evaluate(**options)


@main.command(
    "hub-samples",
    cls=GroupedCommand,
    params=[
        _FORECASTS,
        *HUB,
        *IN_AND_OUT,
        *DEPENDENCE,
        *SELECT,
        *RUNNING,
        *TIME,
        *DISTRIBUTIONS,
        *FILES,
        *sampling(None, "Paths for each series.  [default: 1000, or the nearest that the hub takes]"),
    ],
)
def hub_samples(**options: Any) -> None:
    """Add sample paths to a model's submission to a forecast hub.

    FORECASTS is the model's folder, with its quantiles for this round and the earlier ones. The file that is written
    holds the round's own rows, and then rows of the output type `sample` for each series.

    \b
    For example, in a clone of the FluSight hub:
      densitypaths hub-samples model-output/FluSight-ensemble --tasks hub-config/tasks.json \\
          --actuals target-data/target-hospital-admissions.csv --select "target=wk inc flu hosp"
    """
    with _importing(several_series=True):
        from densitypaths.cli import running
    running.hub_samples(**options)


@main.command()
@click.argument("folder", metavar="DIR")
def example(folder: str) -> None:
    """Write simulated forecasts and actuals to DIR, to start from."""
    with _importing(several_series=False):
        from densitypaths.cli import running
    running.example(folder)


@contextmanager
def _importing(several_series: bool) -> Iterator[None]:
    """Load the library quickly, unless a program that has loaded it calls the command."""
    if "numpy" in sys.modules:
        yield
        return
    if several_series:  # each core runs a series, so the linear algebra gets no threads of its own
        for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"):
            os.environ.setdefault(name, "1")
    gc.disable()  # imports make many objects and no garbage, so collecting among them only takes time
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
