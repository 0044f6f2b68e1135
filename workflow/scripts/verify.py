from pathlib import Path

from densitypaths.audit.verify import DIFFERS, NOT_COMPARABLE, SAME, verify
from densitypaths.errors import DensityPathsError
from densitypaths.jobs import logged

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
