"""A claim under another reading of the paper: the variant's rows take the baseline's place, and the rule stays."""

from collections.abc import Iterator

from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.measuring import Tables
from densitypaths.replication.settings import BASELINE

# The columns that hold readings side by side, each with the reading that the claims select.
_BASELINES = {"variant": BASELINE, "optimal": "y_and_x"}


def variant_tables(claim: Claim, tables: Tables) -> Iterator[tuple[str, Tables]]:
    """Each variant that applies to the claim, with the tables as they would be if it were the baseline.

    A variant is either rows of the claim's table, or a table beside it whose name extends its name, as
    `calibration_on_r` extends `calibration`.
    """
    if claim.variants != {BASELINE}:
        return  # it compares a footnote's variant with the baseline, and no third reading has that footnote
    table = tables[claim.table]
    for column, baseline in _BASELINES.items():
        if column in table:
            for name, rows in table.groupby(column, sort=False):
                if name not in (baseline, *claim.imposed_by):
                    yield str(name), {**tables, claim.table: rows.assign(**{column: baseline})}
    for other in tables:
        if other.startswith(f"{claim.table}_"):
            suffix = other.removeprefix(claim.table)
            yield other.rpartition("/")[2], {name: tables[name + suffix] for name in claim.judged_tables}
