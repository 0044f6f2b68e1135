from densitypaths.replication.ar_example.gains import gains
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    save_tables({"summary": gains(**snakemake.params.settings)}, snakemake.output)
