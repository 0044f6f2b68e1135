from pathlib import Path

from densitypaths.replication.extensions.report import render_extensions
from densitypaths.replication.running.frame import job

with job(snakemake):
    path, params = Path(snakemake.output[0]), snakemake.params
    page = render_extensions(path.parent, Path(snakemake.input.figure), params.caption, params.changed)
    path.write_text(page, encoding="utf-8")
