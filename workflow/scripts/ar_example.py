from densitypaths.replication.running.frame import logged
from densitypaths.replication.ar_example.gains import gains
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    save_tables({"summary": gains(**snakemake.params.settings)}, snakemake.output)
