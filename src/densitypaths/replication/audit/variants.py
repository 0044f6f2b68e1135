"""A claim under another reading of the paper: the variant's rows take the baseline's place, and the rule stays."""

from collections.abc import Iterator, Mapping

import pandas as pd

from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.settings import BASELINE

# The columns that hold readings side by side, each with the reading that the claims select.
_BASELINES = {"variant": BASELINE, "optimal": "y_and_x"}


def variant_tables(claim: Claim, tables: Mapping[str, pd.DataFrame]) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each variant that applies to the claim, with the table as it would be if that variant were the baseline.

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
                    yield str(name), rows.assign(**{column: baseline})
    for other in tables:
        if other.startswith(f"{claim.table}_"):
            yield other.rpartition("/")[2], tables[other]
