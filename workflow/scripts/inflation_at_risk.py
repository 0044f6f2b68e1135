import logging
from pathlib import Path

import pandas as pd

from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.inflation_at_risk.densities import inflation_history
from densitypaths.replication.job_files import read_observations, save_tables
from densitypaths.replication.jobs import logged
from densitypaths.replication.summaries import labelled

with logged(snakemake.log[0]):
    settings, seed = snakemake.params.settings, snakemake.params.seed
    data = read_observations(snakemake.input.observations, "M")
    if settings["price_index"] in data:
        codes = pd.read_csv(snakemake.input.predictors, index_col="series")["code"]
        history, usage = inflation_history(data, codes, settings, seed, snakemake.threads)
        tables = annual_tables(history, settings["t_r"], settings, seed) | {"usage": usage}
        save_tables(
            {name: labelled(t, variant=settings["name"]) for name, t in tables.items()}, snakemake.output
        )
    else:
        logging.warning(
            "The variant %s is left out: no source has %s.", settings["name"], settings["price_index"]
        )
        for path in snakemake.output:
            Path(path).write_text("variant\n")
