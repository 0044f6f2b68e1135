"""Which origins and horizons to use, and how to read their dates."""

from densitypaths.cli.options.kinds import Written, group, one_of, option, pair

TIME = group(
    "Origins, horizons and dates",
    option("--horizons", type=Written("FIRST:LAST", pair(":", int, int)), help="Use only these horizons."),
    option("--since", metavar="PERIOD", help="Leave out earlier origins."),
    option("--until", metavar="PERIOD", help="Leave out later origins."),
    option(
        "--frequency",
        type=one_of(
            "hourly", "daily", "business-daily", "weekly", "monthly", "quarterly", "annual", "integer"
        ),
        help="What a horizon counts.  [default: as the actuals and dates show]",
    ),
    option(
        "--week-ends",
        type=one_of("mon", "tue", "wed", "thu", "fri", "sat", "sun"),
        help="The last day of the forecasts' weeks. A date counts for the week in which it lies.",
    ),
    option(
        "--nowcast-horizon",
        type=int,
        metavar="N",
        help="The file's number for the period in which the origin lies.  [default: 0]",
    ),
    option(
        "--last-observed",
        metavar="PERIOD",
        help="The origin of a table that names none. Rows up to it are not forecasts.",
    ),
    option("--date-order", type=one_of("day-first", "month-first"), help="How to read 01/02/2008."),
    option(
        "--aggregate-actuals",
        type=one_of("mean", "sum", "last", "compound"),
        help="Gather actuals of shorter periods, such as months, into those of the forecasts. "
        "compound is for growth from end to end, such as returns.",
    ),
    option(
        "--actuals-are-levels", is_flag=True, help="Turn the actuals into the rate that --input describes."
    ),
    option(
        "--release",
        metavar="WHICH",
        help="The vintage to score against: first, latest, a number or a date.  [default: latest]",
    ),
)
