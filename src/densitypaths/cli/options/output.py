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
    option("--plots/--no-plots", default=True, help="Draw the figures (the default), or not."),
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
