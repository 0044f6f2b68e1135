"""Build claims.csv, claims_by_variant.csv and the list of caveats."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from densitypaths.replication.audit.caveats import caveats
from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.measuring import Tables, extremes, format_range, measure
from densitypaths.replication.audit.tally import GAP_VERDICTS, NAME_SEPARATOR, NOT_RUN, REPRODUCED, Row
from densitypaths.replication.audit.variants import variant_tables
from densitypaths.replication.audit.verdicts import holds, judge


def claims_tables(
    claims: Sequence[Claim],
    tables: Tables,
    departures: Departures,
    reference: Sequence[Row],
    seeds: pd.DataFrame | None = None,
) -> dict[str, pd.DataFrame]:
    """Judge every claim under the baseline and under each variant.

    `reference` has the rows of the reference's claims.csv, and `seeds` is its seeds/verdicts.csv. Either may lack
    any claim. The table "caveats" has a row for each caveat, which the column `caveat` of "claims" joins.
    """
    by_variant = _judge_variants(claims, tables, departures)
    variants_that_ran = by_variant[by_variant["verdict"] != NOT_RUN]
    by_seed = {} if seeds is None else seeds.groupby("id")["verdict"].agg(list).to_dict()
    reference_rows = {row.id: row for row in reference}

    rows, all_caveats = [], []
    for claim in claims:
        variants = variants_that_ran[variants_that_ran["id"] == claim.id]
        own_caveats = caveats(claim, tables, variants, by_seed.get(claim.id, []))
        row = _baseline_row(claim, tables, departures, variants)._replace(caveat=" ".join(own_caveats))
        if recorded := reference_rows.get(claim.id):
            row = row._replace(reference_ours=recorded.ours, reference_verdict=recorded.verdict)
        rows.append(row)
        all_caveats += [(claim.id, caveat) for caveat in own_caveats]
    return {
        "claims": pd.DataFrame(rows),
        "by_variant": by_variant,
        "caveats": pd.DataFrame(all_caveats, columns=["id", "caveat"]),
    }


def _judge_variants(claims: Sequence[Claim], tables: Tables, departures: Departures) -> pd.DataFrame:
    """Return claims_by_variant.csv, with a row for each claim and each variant that applies to it."""
    rows = [
        {
            "id": claim.id,
            "variant": variant,
            "basis": departures.affecting(claim.table, {variant}).basis,
            **judge(claim, tables_of_variant)._asdict(),
        }
        for claim in claims
        for variant, tables_of_variant in variant_tables(claim, tables)
    ]
    columns = ["id", "variant", "ours", "verdict", "note", "basis", "ours_min", "ours_max"]
    return pd.DataFrame(rows, columns=columns)


def _baseline_row(claim: Claim, tables: Tables, departures: Departures, variants: pd.DataFrame) -> Row:
    """Return a claim's row of claims.csv, without its caveats and the reference run's result."""
    judgement = judge(claim, tables)
    ours = measure(claim, tables).known
    interval_ends = np.concatenate([ours.low, ours.high])
    interval_low, interval_high = extremes(interval_ends)
    paper_min, paper_max = claim.ends if claim.paper else (None, None)
    relevant = departures.affecting(claim.table, claim.variants)
    reproduces = variants["verdict"] == REPRODUCED
    breaking = variants["variant"][~reproduces] if judgement.verdict == REPRODUCED else []
    return Row(
        id=claim.id,
        section=claim.section,
        claim=claim.claim,
        paper=claim.stated,
        table=claim.table,
        basis=relevant.basis,
        reproduced_under=NAME_SEPARATOR.join(variants["variant"][reproduces]),
        broken_by=NAME_SEPARATOR.join(breaking),
        departures=NAME_SEPARATOR.join(relevant.names),
        location=claim.location,
        kind=claim.kind,
        interval=format_range(interval_ends),
        paper_min=paper_min,
        paper_max=paper_max,
        interval_low=interval_low,
        interval_high=interval_high,
        cells=len(ours.values),
        cells_held=int(holds(claim, ours).sum()),
        cause=(claim.cause or "") if judgement.verdict in GAP_VERDICTS else "",
        **judgement._asdict(),
    )
