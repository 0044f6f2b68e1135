"""The options that choose the series to run, if the files hold several."""

from densitypaths.cli.options.kinds import ParsedType, as_mapping, group, option, pair

_HEADING = "Several series"
SELECT = group(
    _HEADING,
    option(
        "--select",
        type=ParsedType("COLUMN=LABEL", pair("=", str, str)),
        multiple=True,
        callback=as_mapping("a column", "To run several series, use --by."),
        help="Use only the rows with this label. May be repeated.",
    ),
)
BY = group(
    _HEADING,
    option(
        "--by",
        metavar="COLUMN",
        multiple=True,
        help="Run each series that this column labels. May be repeated.",
    ),
)
RUNNING = group(
    _HEADING,
    option("--skip-failing", is_flag=True, help="Leave out the series that fail, and list them."),
    option(
        "--cores", type=int, help="Run this many series at once. The results are the same.  [default: all]"
    ),
)
