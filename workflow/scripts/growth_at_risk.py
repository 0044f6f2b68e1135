import pandas as pd

from densitypaths.job_files import read_observations, save_tables
from densitypaths.jobs import logged
from densitypaths.studies.annual import annual_tables
from densitypaths.studies.growth_at_risk import growth_history
from densitypaths.studies.summaries import labelled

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
