from densitypaths.replication.monte_carlo.tables import summarise
from densitypaths.replication.running.chunks import read_chunks
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    tables = summarise(read_chunks(snakemake.input.chunks), snakemake.params.resamples, snakemake.params.seed)
    save_tables({"summary": tables["gain"]}, snakemake.output)
