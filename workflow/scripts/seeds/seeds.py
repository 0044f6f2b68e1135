import pandas as pd

from densitypaths.replication.audit.seeds import across_seeds, moving_verdicts
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    tables = [pd.read_csv(path, dtype=str, keep_default_na=False) for path in snakemake.input.verdicts]
    verdicts = across_seeds(dict(zip(snakemake.params.seeds, tables, strict=True)))
    save_tables({"verdicts": verdicts}, snakemake.output)
    print(moving_verdicts(verdicts))
