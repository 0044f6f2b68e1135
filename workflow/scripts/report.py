from pathlib import Path

from densitypaths.audit.report import render
from densitypaths.jobs import logged

with logged(snakemake.log[0]):
    path = Path(snakemake.output[0])
    path.write_text(
        render(path.parent, snakemake.params.exhibits, snakemake.params.further), encoding="utf-8"
    )
