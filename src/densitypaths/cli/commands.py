"""The commands and their help. What they do is in running.py, which is loaded only once there is work to do."""

import atexit
import gc
from typing import Any

import click

from densitypaths.cli.options.dependence import DEPENDENCE
from densitypaths.cli.options.kinds import GroupedCommand
from densitypaths.cli.options.layout import DISTRIBUTIONS, FILES
from densitypaths.cli.options.output import IN_AND_OUT, QUESTIONS, SAVING, sampling
from densitypaths.cli.options.series import SERIES
from densitypaths.cli.options.target import TARGET
from densitypaths.cli.options.time import TIME

_FORECASTS = click.Argument(["forecasts"])
_HISTORY = [*DEPENDENCE, *SERIES, *TIME, *DISTRIBUTIONS, *FILES]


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
    from densitypaths.cli import running

    running.evaluate(**options)


@main.command()
@click.argument("folder", metavar="DIR")
def example(folder: str) -> None:
    """Write simulated forecasts and actuals to DIR, to start from."""
    from densitypaths.cli import running

    running.example(folder)
