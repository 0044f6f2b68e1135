"""What to forecast."""

from densitypaths.cli.options.kinds import NUMBERS, group, one_of, option

TARGET = group(
    "What to forecast",
    option(
        "--target",
        type=one_of("annual-average", "yoy", "quarterly", "sum", "mean", "min", "max", "cumsum"),
        help="What to forecast.",
    ),
    option(
        "--per",
        type=one_of(
            "day",
            "week",
            *(f"week-{day}" for day in ("mon", "tue", "wed", "thu", "fri", "sat", "sun")),
            "month",
            "quarter",
            "year",
        ),
        metavar="PERIOD",
        help="Take the sum, mean, min or max of each day, week, month, quarter or year. Weeks end on Sunday; "
        "week-sat and its like end them on another day.",
    ),
    option("--weights", type=NUMBERS, help="Forecast a weighted sum instead: one weight for each horizon."),
    option(
        "--input",
        type=one_of("level", "growth", "yoy"),
        help="What the forecasts are. Rates are in per cent.",
    ),
    option(
        "--annualised",
        "--annualized",
        "annualised",
        is_flag=True,
        help="Growth is at an annual rate, or from levels is wanted at one.",
    ),
    option(
        "--log/--simple", default=False, help="Rates are log differences, or (the default) simple changes."
    ),
    option(
        "--log-levels",
        type=float,
        metavar="MULTIPLE",
        help="Levels are this multiple of their natural log, such as 1 or 100.",
    ),
    option(
        "--exact/--linear", default=False, help="Compound growth exactly, or (the default) as the paper does."
    ),
    option(
        "--as-growth", is_flag=True, help="From levels, forecast the growth of the average, not the average."
    ),
)
