"""The options that `transform` and `evaluate` share, and the types of their values."""

from collections.abc import Callable
from typing import Any

import click

from densitypaths.dependence.estimators import DEFAULT, ESTIMATORS
from densitypaths.files.dates import DATE_ORDERS, FREQUENCIES
from densitypaths.forecaster.aggregation import CALENDAR, INPUTS, OVER_HORIZONS
from densitypaths.forecaster.reading.densities import FITS, TAILS


class Written(click.ParamType):
    """A value that `parse` reads, and whose name shows how to write it."""

    def __init__(self, name: str, parse: Callable[[str], Any]) -> None:
        self.name, self._parse = name, parse

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(value)
        except ValueError:
            self.fail(f"{value!r} is not written like {self.name}.", param, ctx)


def _pair(mark: str, left: Callable[[str], Any], right: Callable[[str], Any]) -> Callable[[str], tuple]:
    def parse(text: str) -> tuple:
        first, second = text.split(mark, 1)
        return left(first.strip()), right(second.strip())

    return parse


def _one_of(*names: str) -> click.Choice:
    return click.Choice(names, case_sensitive=False)


NUMBERS = Written("0.1,0.2,...", lambda text: [float(part) for part in text.split(",")])
GIVEN = Written("HORIZON=VALUE", _pair("=", int, float))
_OPTIONS = [
    click.argument("forecasts"),
    click.option("--actuals", metavar="FILE", help="The outcomes: date,value, or a FRED download."),
    click.option("--out", metavar="FOLDER", default="out", show_default=True, help="Where the results go."),
    click.option("--target", type=_one_of(*CALENDAR, *OVER_HORIZONS), help="What to forecast."),
    click.option(
        "--weights", type=NUMBERS, help="Forecast a weighted sum instead: one weight for each horizon."
    ),
    click.option("--input", type=_one_of(*INPUTS), help="What the forecasts are. Rates are in per cent."),
    click.option(
        "--annualised", "--annualized", "annualised", is_flag=True, help="Growth is at an annual rate."
    ),
    click.option(
        "--log/--simple", default=False, help="Rates are log differences, or (the default) simple changes."
    ),
    click.option(
        "--exact/--linear", default=False, help="Compound growth exactly, or (the default) as the paper does."
    ),
    click.option(
        "--as-growth", is_flag=True, help="From levels, forecast the growth of the average, not the average."
    ),
    click.option(
        "--dependence",
        type=_one_of(*ESTIMATORS),
        help=f"The estimator; the paper's is spearman.  [default: {DEFAULT}]",
    ),
    click.option("--window", type=int, help="Estimate from only this many of the latest origins."),
    click.option("--half-life", type=float, help="In periods, for exponential.  [default: half the history]"),
    click.option("--correlation", metavar="FILE", help="Use this matrix, and estimate nothing."),
    click.option("--ar1", type=float, help="Use the correlations of the forecast errors of this AR(1)."),
    click.option(
        "--fit",
        type=_one_of(*FITS),
        default=FITS[0],
        show_default=True,
        help="From quantiles to a distribution.",
    ),
    click.option(
        "--tails", type=_one_of(*TAILS), default=TAILS[0], show_default=True, help="Of the interpolation."
    ),
    click.option("--lower-bound", type=float, help="The least that the series can be, such as 0 for counts."),
    click.option(
        "--select", type=Written("COLUMN=LABEL", _pair("=", str, str)), multiple=True, help="Use one series."
    ),
    click.option("--by", metavar="COLUMN", multiple=True, help="Run each series that this column labels."),
    click.option(
        "--horizons", type=Written("FIRST:LAST", _pair(":", int, int)), help="Use only these horizons."
    ),
    click.option("--since", metavar="PERIOD", help="Leave out earlier origins."),
    click.option("--until", metavar="PERIOD", help="Leave out later origins."),
    click.option(
        "--frequency", type=_one_of(*FREQUENCIES), help="What a horizon counts.  [default: as the actuals]"
    ),
    click.option("--date-order", type=_one_of(*DATE_ORDERS), help="How to read 01/02/2008."),
    click.option("--decimal", type=_one_of(".", ","), help="The decimal mark, where 1.234 could be either."),
    click.option("--encoding", metavar="NAME", help="Of text files, such as cp1250."),
    click.option("--sheet", metavar="NAME", help="The sheet of the forecasts' workbook."),
    click.option("--actuals-sheet", metavar="NAME", help="The sheet of the actuals' workbook."),
    click.option("--actuals-column", metavar="NAME", help="The column that holds the outcomes."),
    click.option("--seed", type=int, default=0, show_default=True, help="Of the draws."),
]


def shared_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
