"""How to read the files, and the distributions in them."""

from densitypaths.cli.options.kinds import Written, as_mapping, group, one_of, option, pair

DISTRIBUTIONS = group(
    "From quantiles to distributions",
    option(
        "--fit",
        type=one_of("interpolate", "skew-t"),
        default="interpolate",
        show_default=True,
        help="From quantiles to a distribution.",
    ),
    option(
        "--tails",
        type=one_of("normal", "linear"),
        default="normal",
        show_default=True,
        help="Of the interpolation.",
    ),
    option("--lower-bound", type=float, help="The least that the series can be, such as 0 for counts."),
    option("--upper-bound", type=float, help="The most that the series can be, such as 1 for a share."),
    option(
        "--whole-numbers/--no-whole-numbers",
        default=None,
        help="Whether the series takes only whole values, as counts do.",
    ),
)
FILES = group(
    "Reading the files",
    option(
        "--column",
        "columns",
        type=Written("ROLE=NAME", pair("=", str, str)),
        multiple=True,
        callback=as_mapping("a role"),
        help="Say which column plays a role, such as origin=made_on or q05=low.",
    ),
    option("--decimal", type=one_of(".", ","), help="The decimal mark, where 1.234 could be either."),
    option("--encoding", metavar="NAME", help="Of text files, such as cp1250."),
    option("--sheet", metavar="NAME", help="The sheet of the forecasts' workbook."),
    option("--actuals-sheet", metavar="NAME", help="The sheet of the actuals' workbook."),
    option("--actuals-column", metavar="NAME", help="The column that holds the outcomes."),
)
