import pandas as pd

from densitypaths.replication.job_files import save_tables
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    table = pd.read_csv(snakemake.input.predictors)[["description", "code", "series"]]
    found = pd.read_csv(snakemake.input.provenance)[["series", "status", "source", "file", "first", "last"]]
    usage = pd.read_csv(snakemake.input.usage)[["series", "origins"]]
    table = table.merge(found, how="left").merge(usage, how="left").fillna({"origins": 0})
    save_tables({"table": table.astype({"origins": int})}, snakemake.output)
