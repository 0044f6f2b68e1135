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
    applications = [pd.read_csv(path) for path in snakemake.input.applications]
    table = pd.concat([*simulated, *applications]).astype({"t_r": "Int64"})
    save_tables({"estimators": table, "auto": auto_table(table)}, snakemake.output)
