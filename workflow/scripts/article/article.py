from pathlib import Path

from densitypaths.replication.article.build import build_article
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    Path(snakemake.output.pdf).write_bytes(build_article(project_folder(snakemake)))
