from densitypaths.replication.running.files import join_files
from densitypaths.replication.running.frame import job

with job(snakemake):
    for table, output in snakemake.output.items():
        join_files(snakemake.input[table], output)
