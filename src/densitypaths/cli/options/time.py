"""Which origins and horizons to use, and how to read their dates."""

from densitypaths.cli.options.kinds import Written, group, one_of, option, pair

TIME = group(
    "Origins, horizons and dates",
    option("--horizons", type=Written("FIRST:LAST", pair(":", int, int)), help="Use only these horizons."),
    option("--since", metavar="PERIOD", help="Leave out earlier origins."),
    option("--until", metavar="PERIOD", help="Leave out later origins."),
    option(
        "--frequency",
        type=one_of("weekly", "monthly", "quarterly", "annual"),
        help="What a horizon counts.  [default: as the actuals]",
    ),
    option("--date-order", type=one_of("day-first", "month-first"), help="How to read 01/02/2008."),
)
