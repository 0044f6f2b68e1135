from densitypaths.replication.robustness.tables import determinant_table
from densitypaths.replication.running.chunks import read_chunks
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    [(_, arrays)] = read_chunks(snakemake.input.chunks)
    save_tables({"gains": determinant_table(arrays)}, snakemake.output)
