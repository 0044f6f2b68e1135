from pathlib import Path

from densitypaths.replication.audit.verify import DIFFERS, NOT_COMPARABLE, SAME, verify
from densitypaths.replication.jobs import DensityPathsError, logged

with logged(snakemake.log[0]):
    outcome = verify(Path(snakemake.input.record).parent, Path(snakemake.input.reference).parent)
    for row in outcome.itertuples():
        print(f"{row.status:15}{row.table}  {row.detail}")
    print(
        ", ".join(
            f"{(outcome['status'] == status).sum()} {status}" for status in (SAME, DIFFERS, NOT_COMPARABLE)
        )
    )
    if different := outcome.loc[outcome["status"] == DIFFERS, "table"].tolist():
        raise DensityPathsError(f"This run differs from the reference in {', '.join(different)}.")
