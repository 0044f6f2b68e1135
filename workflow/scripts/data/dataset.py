from pathlib import Path

from densitypaths.replication.data.prepare import prepare
from densitypaths.replication.data.settings import DatasetSettings
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    dataset, settings = snakemake.wildcards.dataset, DatasetSettings(**snakemake.params.settings)
    series_tables = project_folder(snakemake) / "config"
    retry_note = Path(snakemake.output.observations).with_suffix(".retry.json")
    observations, provenance = prepare(dataset, settings, series_tables, retry_note=retry_note)
    save_tables({"observations": observations, "provenance": provenance}, snakemake.output)
