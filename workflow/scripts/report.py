from pathlib import Path

from densitypaths.replication.audit.report import render
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    path = Path(snakemake.output[0])
    path.write_text(
        render(path.parent, snakemake.params.exhibits, snakemake.params.further), encoding="utf-8"
    )
