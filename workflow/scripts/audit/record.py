from pathlib import Path

from densitypaths.replication.audit.record import run_record
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    path, provenance = Path(snakemake.output.record), Path(snakemake.input.provenance)
    record = run_record(
        snakemake.params.settings, provenance, path.parent / "logs", project_folder(snakemake)
    )
    path.write_text(record, encoding="utf-8")
