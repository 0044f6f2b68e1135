from pathlib import Path

from densitypaths.replication.running.frame import logged
from densitypaths.replication.data.prepare import DatasetSettings, prepare
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    tables = Path(snakemake.input.tables[0]).parent
    settings = DatasetSettings(**snakemake.params.settings)
    note = Path(snakemake.params.retry_note)
    observations, provenance = prepare(snakemake.wildcards.dataset, settings, tables, retry_note=note)
    save_tables({"observations": observations, "provenance": provenance}, snakemake.output)
