"""The options that say what to forecast, and what the forecasts are."""

from densitypaths.cli.options.kinds import NUMBERS, group, one_of, option

TARGET = group(
    "What to forecast",
    option(
        "--target",
        type=one_of("annual-average", "yoy", "quarterly", "sum", "mean", "min", "max", "cumsum"),
        help="The quantity to forecast. The first three follow the calendar and need --input. The others run over "
        "all the horizons.",
    ),
    option(
        "--input",
        type=one_of("level", "growth", "yoy"),
        help="What the forecasts are: levels, growth on the period before, or year-on-year rates. "
        "Rates are in per cent.",
    ),
    option(
        "--annualised",
        "--annualized",
        "annualised",
        is_flag=True,
        help="The forecasts and actuals of growth are at an annual rate. With levels, report quarterly growth "
        "at an annual rate.",
    ),
    option(
        "--exact/--linear",
        default=False,
        help="Compute growth exactly, or approximate it by weights on the rates as the paper does (the default).",
    ),
    option(
        "--as-growth",
        is_flag=True,
        help="With levels, forecast the growth of the average instead of the average.",
    ),
    option(
        "--weights",
        type=NUMBERS,
        help="Instead of --target, forecast a weighted sum with one weight for each horizon.",
    ),
    option(
        "--log/--simple",
        default=False,
        help="Rates are 100 times log differences, or simple percentage changes (the default).",
    ),
    option(
        "--log-levels",
        type=float,
        metavar="MULTIPLE",
        help="Levels are this multiple of their natural log, such as 1 or 100.",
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
        "week-mon to week-sat end them on another day.",
    ),
)
