import pandas as pd

from densitypaths.replication.extensions.tables import auto_table, simulated_rows
from densitypaths.replication.running.chunks import read_chunks
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    simulated = [
        simulated_rows(labels["design"], labels["theta"], snakemake.params.t_r, arrays)
        for labels, arrays in read_chunks(snakemake.input.chunks)
    ]
    table = pd.concat([*simulated, *map(pd.read_csv, snakemake.input.applications)]).astype({"t_r": "Int64"})
    save_tables({"estimators": table, "goals": auto_table(table)}, snakemake.output)
