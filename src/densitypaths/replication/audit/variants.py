"""Prepare the tables with which a claim is judged under another interpretation of the paper."""

from collections.abc import Iterator

from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.measuring import Tables
from densitypaths.replication.settings import BASELINE

# Most variants are rows of a table. These are the columns that name them, each with its value for the baseline.
_VARIANT_COLUMNS = {"variant": BASELINE, "optimal": "y_and_x"}
# Other variants have tables of their own. For each, the baseline's tables and those that replace them.
REPLACEMENT_TABLES = {
    "calibration_on_r": {
        "monte_carlo/calibration": "monte_carlo/calibration_on_r",
        "direct_annual/calibration": "direct_annual/calibration_on_r",
    },
}


def variant_tables(claim: Claim, tables: Tables) -> Iterator[tuple[str, Tables]]:
    """Yield each variant that applies to the claim, with the tables as they would be if it were the baseline."""
    if claim.variant != BASELINE:
        return  # the claim is about a footnote's variant, which is not combined with other variants
    table = tables[claim.table]
    for column, baseline in _VARIANT_COLUMNS.items():
        for name in dict.fromkeys(table.get(column, ())):
            if name == baseline or name in claim.imposed_by:
                continue
            relabelled = {
                path: rows[rows[column] == name].assign(**{column: baseline})
                for path in claim.judged_tables
                if column in (rows := tables[path])
            }
            yield name, {**tables, **relabelled}
    for name, replacements in REPLACEMENT_TABLES.items():
        if replacements.get(claim.table) in tables:
            yield name, {path: tables[replacements.get(path, path)] for path in claim.judged_tables}
