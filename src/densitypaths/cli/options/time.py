"""The options that choose the origins and horizons, and say how to read the dates and the actuals."""

from densitypaths.cli.options.kinds import ParsedType, group, one_of, option, pair

ACTUALS = group(
    "What the actuals are",
    option(
        "--actuals-are-levels",
        is_flag=True,
        help="The actuals are levels. Convert them to the rate that --input describes.",
    ),
    option(
        "--aggregate-actuals",
        type=one_of("mean", "sum", "last", "compound"),
        help="Aggregate actuals of shorter periods, such as months, into the periods of the forecasts. "
        "Use compound for growth from the end of one period to the end of the next, such as returns.",
    ),
    option(
        "--release",
        metavar="WHICH",
        help="The vintage to score against: first, latest, a number or a date.  [default: latest]",
    ),
)
TIME = group(
    "Origins, horizons and dates",
    option("--horizons", type=ParsedType("FIRST:LAST", pair(":", int, int)), help="Use only these horizons."),
    option("--since", metavar="PERIOD", help="Leave out earlier origins."),
    option("--until", metavar="PERIOD", help="Leave out later origins."),
    option(
        "--frequency",
        type=one_of(
            "hourly", "daily", "business-daily", "weekly", "monthly", "quarterly", "annual", "integer"
        ),
        help="The period that a horizon counts.  [default: inferred from the dates and the actuals]",
    ),
    option(
        "--nowcast-horizon",
        type=int,
        metavar="N",
        help="The horizon that the file gives to the period in which the origin lies.  [default: 0]",
    ),
    option(
        "--last-observed",
        metavar="PERIOD",
        help="The origin, if the table has no column for it. Rows up to this period are not forecasts.",
    ),
    option("--date-order", type=one_of("day-first", "month-first"), help="How to read 01/02/2008."),
    option(
        "--week-ends",
        type=one_of("mon", "tue", "wed", "thu", "fri", "sat", "sun"),
        help="The last day of the forecasts' weeks. A date counts for the week in which it lies.",
    ),
)
