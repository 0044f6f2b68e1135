from itertools import islice

import pandas as pd

from densitypaths.replication.running.frame import logged
from densitypaths.replication.extensions.tables import goals, simulated_rows
from densitypaths.replication.running.files import join_chunks, save_tables

with logged(snakemake.log[0]):
    chunks = iter(snakemake.input.chunks)
    simulated = [
        simulated_rows(name, theta, snakemake.params.t_r, join_chunks(list(islice(chunks, count))))
        for name, theta, count in snakemake.params.designs
    ]
    table = pd.concat([*simulated, *map(pd.read_csv, snakemake.input.applications)]).astype({"t_r": "Int64"})
    save_tables({"estimators": table, "goals": goals(table)}, snakemake.output)
