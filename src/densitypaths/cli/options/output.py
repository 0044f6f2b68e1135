"""The files that go in and come out, the questions asked, and the draws that answer them."""

from densitypaths.cli.options.kinds import NUMBERS, GroupedOption, Written, as_mapping, group, option, pair

IN_AND_OUT = group(
    "Input and output",
    option("--actuals", metavar="FILE", help="The outcomes: date,value, or a FRED download."),
    option("--out", metavar="FOLDER", default="out", show_default=True, help="Where the results go."),
)
SAVING = group(
    "Input and output",
    option("--save-draws", is_flag=True, help="Write draws.csv and paths.csv."),
)
FIGURES = group(
    "Figures",
    option("--plots/--no-plots", default=True, help="Draw the figures (the default), or not."),
    option("--title", metavar="TEXT", help="A title of your own, or '' for none."),
    option(
        "--comparison/--no-comparison",
        default=True,
        help="Draw the density of independent draws too (the default), or not.",
    ),
    option(
        "--sample-paths/--no-sample-paths",
        default=True,
        help="Draw three paths through the fan (the default), or not.",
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
        help="Tick the fan at the starts of years, or by period.  [default: years, if it shows three]",
    ),
)
QUESTIONS = group(
    "Questions about one forecast",
    option("--origin", metavar="PERIOD", help="The origin to forecast from.  [default: the latest]"),
    option(
        "--given",
        type=Written("HORIZON=VALUE", pair("=", int, float)),
        multiple=True,
        callback=as_mapping("a horizon"),
        help="Condition on the value at a horizon.",
    ),
    option("--below", type=float, multiple=True, help="Report the probability of falling below this."),
    option("--above", type=float, multiple=True, help="Report the probability of rising above this."),
    option("--consecutive", type=int, default=1, help="... for this many periods in a row."),
    option(
        "--count-observed/--forecasts-only",
        default=None,
        help="Let such a run begin among the actuals, or (the default) not.",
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


def sampling(draws: int | None, meaning: str) -> list[GroupedOption]:
    return group(
        "Random draws",
        option("--draws", type=int, default=draws, show_default=True, help=meaning),
        option("--seed", type=int, default=0, show_default=True, help="The same seed gives the same draws."),
    )
