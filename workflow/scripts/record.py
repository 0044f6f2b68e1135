from pathlib import Path

from densitypaths.replication.running.frame import logged
from densitypaths.replication.audit.record import run_record

with logged(snakemake.log[0]):
    path, project = Path(snakemake.output[0]), Path(snakemake.scriptdir)
    provenance = Path(snakemake.input.provenance)
    record = run_record(snakemake.params.settings, provenance, path.parent / "timings", project)
    path.write_text(record, encoding="utf-8")
