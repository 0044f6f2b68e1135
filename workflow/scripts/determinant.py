from densitypaths.replication.jobs import logged
from densitypaths.replication.job_files import join_chunks, save_tables
from densitypaths.replication.robustness.tables import determinant_table

with logged(snakemake.log[0]):
    save_tables({"gains": determinant_table(join_chunks(snakemake.input.chunks))}, snakemake.output)
