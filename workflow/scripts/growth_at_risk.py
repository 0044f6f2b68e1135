import pandas as pd

from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.growth_at_risk.densities import growth_history
from densitypaths.replication.job_files import read_observations, save_tables
from densitypaths.replication.jobs import logged
from densitypaths.replication.summaries import labelled

with logged(snakemake.log[0]):
    settings, data = snakemake.params.settings, read_observations(snakemake.input.observations, "Q")
    runs = {
        variant: annual_tables(growth_history(data, settings, variant), None, settings, snakemake.params.seed)
        for variant in settings["variants"]
    }
    tables = {
        name: pd.concat([labelled(run[name], variant=variant) for variant, run in runs.items()])
        for name in runs["baseline"]
    }
    save_tables(tables, snakemake.output)
