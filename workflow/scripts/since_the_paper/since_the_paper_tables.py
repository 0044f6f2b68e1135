from densitypaths.replication.running.files import join_files
from densitypaths.replication.running.frame import job

with job(snakemake):
    join_files(snakemake.input.summary, snakemake.output.summary)
    join_files(snakemake.input.cumulative, snakemake.output.cumulative)
