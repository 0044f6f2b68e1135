import pandas as pd

from densitypaths.job_files import save_tables
from densitypaths.jobs import logged
from densitypaths.studies.bivariate_summary import summarise

with logged(snakemake.log[0]):
    systems = pd.read_csv(snakemake.input.systems, dtype={"lags": str})
    save_tables(
        {"summary": summarise(systems, snakemake.params.resamples, snakemake.params.seed)}, snakemake.output
    )
