from pathlib import Path

from densitypaths.replication.data.prepare import prepare
from densitypaths.replication.job_files import save_tables
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    tables = Path(snakemake.input.tables[0]).parent
    observations, provenance = prepare(snakemake.wildcards.dataset, snakemake.params.settings, tables)
    save_tables({"observations": observations, "provenance": provenance}, snakemake.output)
