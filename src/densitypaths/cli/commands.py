"""The commands and their help. What they do is in running.py."""

from types import ModuleType
from typing import Any

import click

from densitypaths import __version__
from densitypaths.cli.options import EVALUATE, HUB_SAMPLES, TRANSFORM
from densitypaths.cli.options.kinds import GroupedCommand

_FORECASTS = click.Argument(["forecasts"])


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="densitypaths")
def main() -> None:
    """Combine density forecasts for several horizons into one for an annual average, a sum or a path.

    \b
    To try it on simulated forecasts:
      densitypaths example demo
      densitypaths transform demo/forecasts.csv --actuals demo/actuals.csv --input growth --target annual-average
    """


@main.command(cls=GroupedCommand, params=[_FORECASTS, *TRANSFORM])
def transform(**options: Any) -> None:
    """Forecast a target, such as annual growth.

    FORECASTS is a file, or a folder of files, with a density for each origin and horizon.

    \b
    For example, annual growth from forecasts of quarterly growth:
      densitypaths transform forecasts.csv --actuals actuals.csv --input growth --target annual-average
    """
    _running().transform(**options)


@main.command(cls=GroupedCommand, params=[_FORECASTS, *EVALUATE])
def evaluate(**options: Any) -> None:
    """Backtest whether the copula improves past forecasts.

    FORECASTS is a file, or a folder of files, with a density for each origin and horizon.

    \b
    For example, for the total over all horizons at each location:
      densitypaths evaluate forecasts.csv --actuals actuals.csv --target sum --by location
    """
    _running().evaluate(**options)


@main.command("hub-samples", cls=GroupedCommand, params=[_FORECASTS, *HUB_SAMPLES])
def hub_samples(**options: Any) -> None:
    """Add sample paths to a model's submission to a forecast hub.

    FORECASTS is the model's folder, with its quantiles for this round and the earlier ones. The file that is written
    holds the round's own rows, and then rows of the output type `sample` for each series.

    \b
    For example, in a clone of the FluSight hub:
      densitypaths hub-samples model-output/FluSight-ensemble --tasks hub-config/tasks.json \\
          --actuals target-data/target-hospital-admissions.csv --select "target=wk inc flu hosp"
    """
    _running().hub_samples(**options)


@main.command()
@click.argument("folder", metavar="DIR")
def example(folder: str) -> None:
    """Write simulated forecasts and actuals to DIR, to start from."""
    _running().example(folder)


def _running() -> ModuleType:
    """Import the commands' code only when it is needed. Its imports would delay `--help` by seconds."""
    from densitypaths.cli import running

    return running
