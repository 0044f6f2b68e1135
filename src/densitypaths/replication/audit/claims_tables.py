"""claims.csv and claims_by_variant.csv: each verdict, what it rests on, and how the variants move it."""

from collections.abc import Mapping, Sequence

import pandas as pd

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.tally import NAME_SEPARATOR, NOT_RUN, REPRODUCED, Row
from densitypaths.replication.audit.variants import variant_tables
from densitypaths.replication.audit.verdicts import judge, judge_all


def claims_tables(
    claims: Sequence[Claim],
    tables: Mapping[str, pd.DataFrame],
    departures: Departures,
    reference: Sequence[Row],
) -> dict[str, pd.DataFrame]:
    by_variant = pd.DataFrame(
        [
            (claim.id, name, *judge(claim, table), departures.behind(claim.table, {name}).basis)
            for claim in claims
            for name, table in variant_tables(claim, tables)
        ],
        columns=["id", "variant", "ours", "verdict", "note", "basis"],
    )
    recorded = {row.id: row for row in reference}
    rows = []
    for claim, baseline in zip(claims, judge_all(claims, tables).itertuples(index=False), strict=True):
        judged = by_variant[(by_variant["id"] == claim.id) & (by_variant["verdict"] != NOT_RUN)]
        reproduces = judged["verdict"] == REPRODUCED
        breaking = judged["variant"][~reproduces] if baseline.verdict == REPRODUCED else []
        behind = departures.behind(claim.table, claim.variants)
        row = Row(*baseline)._replace(
            basis=behind.basis,
            reproduced_under=NAME_SEPARATOR.join(judged["variant"][reproduces]),
            broken_by=NAME_SEPARATOR.join(breaking),
            departures=NAME_SEPARATOR.join(behind.names),
        )
        if known := recorded.get(claim.id):
            row = row._replace(reference_ours=known.ours, reference_verdict=known.verdict)
        rows.append(row)
    return {"claims": pd.DataFrame(rows), "by_variant": by_variant}
