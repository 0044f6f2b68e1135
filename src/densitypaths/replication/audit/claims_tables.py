"""claims.csv and claims_by_variant.csv: each verdict, what it rests on, and how the variants move it."""

from collections.abc import Sequence

import pandas as pd

from densitypaths.replication.audit.caveats import caveat, interval_of
from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.measuring import Tables, measure
from densitypaths.replication.audit.tally import NAME_SEPARATOR, NOT_RUN, REPRODUCED, Row
from densitypaths.replication.audit.variants import variant_tables
from densitypaths.replication.audit.verdicts import judge, judge_all


def claims_tables(
    claims: Sequence[Claim],
    tables: Tables,
    departures: Departures,
    reference: Sequence[Row],
    seeds: pd.DataFrame | None = None,
) -> dict[str, pd.DataFrame]:
    """`seeds` is the reference's seeds/verdicts.csv. Like `reference`, it may lack any claim."""
    by_variant = pd.DataFrame(
        [
            (claim.id, name, *judge(claim, swapped), departures.behind(claim.table, {name}).basis)
            for claim in claims
            for name, swapped in variant_tables(claim, tables)
        ],
        columns=["id", "variant", "ours", "verdict", "note", "basis"],
    )
    recorded = {row.id: row for row in reference}
    by_seed = {} if seeds is None else seeds.groupby("id")["verdict"].agg(list).to_dict()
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
            location=claim.location,
            kind=claim.kind,
            caveat=caveat(claim, tables, judged, by_seed.get(claim.id, [])),
            interval=interval_of(measure(claim, tables)) if claim.interval else "",
        )
        if known := recorded.get(claim.id):
            row = row._replace(reference_ours=known.ours, reference_verdict=known.verdict)
        rows.append(row)
    return {"claims": pd.DataFrame(rows), "by_variant": by_variant}
