from pathlib import Path

import pandas as pd

from densitypaths.replication.data.series_tables import read_inflation_predictors
from densitypaths.replication.inflation_at_risk.predictors import predictor_table
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    inputs = snakemake.input
    predictors = read_inflation_predictors(Path(inputs.predictors))
    provenance = pd.read_csv(inputs.provenance)
    usage = pd.read_csv(inputs.usage)
    save_tables({"table": predictor_table(predictors, provenance, usage)}, snakemake.output)
