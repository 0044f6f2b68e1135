from pathlib import Path

from densitypaths.data.prepare import prepare
from densitypaths.job_files import save_tables
from densitypaths.jobs import logged

with logged(snakemake.log[0]):
    tables = Path(snakemake.input.tables[0]).parent
    observations, provenance = prepare(snakemake.wildcards.dataset, snakemake.params.settings, tables)
    save_tables({"observations": observations, "provenance": provenance}, snakemake.output)
