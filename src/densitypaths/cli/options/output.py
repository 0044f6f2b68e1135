"""The options for input and output, for probabilities and conditions, for the figures and for the random draws."""

from densitypaths.cli.options.kinds import NUMBERS, GroupedOption, ParsedType, as_mapping, group, option, pair

IN_AND_OUT = group(
    "Input and output",
    option(
        "--actuals",
        metavar="FILE",
        help="The outcomes, as a table of dates and values or a download from FRED.",
    ),
    option("--out", metavar="FOLDER", default="out", show_default=True, help="The folder for the results."),
)
SAVING = group(
    "Input and output",
    option("--save-draws", is_flag=True, help="Write draws.csv and paths.csv."),
)
FIGURES = group(
    "Figures",
    option("--plots/--no-plots", default=True, help="Whether to draw the figures.  [default: plots]"),
    option("--title", metavar="TEXT", help='A title of your own, or "" for none.'),
    option(
        "--comparison/--no-comparison",
        default=True,
        help="Whether to draw the density of independent draws too.  [default: comparison]",
    ),
    option(
        "--sample-paths/--no-sample-paths",
        default=True,
        help="Whether to draw three paths through the fan.  [default: sample-paths]",
    ),
    option(
        "--threshold",
        "thresholds",
        type=float,
        multiple=True,
        help="Draw a line at this value.  [default: those of --below and --above]",
    ),
    option(
        "--year-ticks/--period-ticks",
        default=None,
        help="Put the fan's ticks at the starts of years, or at periods.  [default: years, if three start in it]",
    ),
)
QUESTIONS = group(
    "Questions about the forecast",
    option("--below", type=float, multiple=True, help="Report the probability of falling below this."),
    option("--above", type=float, multiple=True, help="Report the probability of rising above this."),
    option(
        "--consecutive",
        type=int,
        default=1,
        help="Ask that the threshold be crossed for this many periods in a row.",
    ),
    option(
        "--count-observed/--forecasts-only",
        default=None,
        help="Whether such a run may begin among the actuals.  [default: forecasts-only]",
    ),
    option("--origin", metavar="PERIOD", help="The origin to forecast from.  [default: the latest]"),
    option(
        "--given",
        type=ParsedType("HORIZON=VALUE", pair("=", int, float)),
        multiple=True,
        callback=as_mapping("a horizon"),
        help="Condition on the value at a horizon. May be repeated.",
    ),
    option("--quantiles", type=NUMBERS, help="Report these quantiles too."),
)


HUB = group(
    "Input and output",
    option(
        "--tasks", metavar="FILE", required=True, help="The hub's tasks.json, from its folder hub-config."
    ),
    option("--origin", metavar="DATE", help="The round, as the forecasts write it.  [default: the latest]"),
)


def sampling(default_draws: int | None, draws_help: str) -> list[GroupedOption]:
    """Return the options --draws and --seed."""
    return group(
        "Random draws",
        option("--draws", type=int, default=default_draws, show_default=True, help=draws_help),
        option("--seed", type=int, default=0, show_default=True, help="The same seed gives the same draws."),
    )
