from pathlib import Path

from densitypaths.replication.running.frame import logged
from densitypaths.replication.audit.report import render_extensions

with logged(snakemake.log[0]):
    path, params = Path(snakemake.output[0]), snakemake.params
    page = render_extensions(path.parent, Path(snakemake.input.figure), params.caption, params.changed)
    path.write_text(page, encoding="utf-8")
