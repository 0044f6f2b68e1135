import pandas as pd

from densitypaths.replication.bivariate.summary import summarise
from densitypaths.replication.job_files import save_tables
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    systems = pd.read_csv(snakemake.input.systems, dtype={"lags": str})
    save_tables(
        {"summary": summarise(systems, snakemake.params.resamples, snakemake.params.seed)}, snakemake.output
    )
