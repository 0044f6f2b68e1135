"""Which series to run, where the files hold several."""

from densitypaths.cli.options.kinds import Written, as_mapping, group, option, pair

SERIES = group(
    "Files with several series",
    option(
        "--select",
        type=Written("COLUMN=LABEL", pair("=", str, str)),
        multiple=True,
        callback=as_mapping("a column", "To run several series, use --by."),
        help="Use only the rows with this label.",
    ),
    option("--by", metavar="COLUMN", multiple=True, help="Run each series that this column labels."),
)
