from densitypaths.replication.job_files import join_tables, save_tables
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    names = list(snakemake.output.keys())
    save_tables({name: join_tables(snakemake.input[name]) for name in names}, snakemake.output)
