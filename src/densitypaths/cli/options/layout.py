"""The options that say how to read the files, and how to turn quantiles into distributions."""

from densitypaths.cli.options.kinds import ParsedType, as_mapping, group, one_of, option, pair

DISTRIBUTIONS = group(
    "From quantiles to distributions",
    option(
        "--fit",
        type=one_of("interpolate", "skew-t"),
        default="interpolate",
        show_default=True,
        help="Interpolate between the quantiles, or fit a skew-t distribution to them.",
    ),
    option(
        "--tails",
        type=one_of("normal", "linear"),
        default="normal",
        show_default=True,
        help="The shape of an interpolated distribution beyond the outermost quantiles.",
    ),
    option(
        "--lower-bound", type=float, help="The lowest value that the series can take, such as 0 for counts."
    ),
    option(
        "--upper-bound", type=float, help="The highest value that the series can take, such as 1 for a share."
    ),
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
        type=ParsedType("ROLE=NAME", pair("=", str, str)),
        multiple=True,
        callback=as_mapping("a role"),
        help="Name the column that has a role, such as origin=made_on or q05=low. May be repeated.",
    ),
    option(
        "--decimal", type=one_of(".", ","), help="The decimal mark, if a number such as 1.234 is ambiguous."
    ),
    option("--encoding", metavar="NAME", help="The encoding of the text files, such as cp1250."),
    option("--sheet", metavar="NAME", help="The sheet of the forecasts' workbook."),
    option("--actuals-sheet", metavar="NAME", help="The sheet of the actuals' workbook."),
    option("--actuals-column", metavar="NAME", help="The column that holds the outcomes."),
)
