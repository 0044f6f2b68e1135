from densitypaths.replication.running.frame import logged
from densitypaths.replication.robustness.tables import determinant_table
from densitypaths.replication.running.files import join_chunks, save_tables

with logged(snakemake.log[0]):
    save_tables({"gains": determinant_table(join_chunks(snakemake.input.chunks))}, snakemake.output)
