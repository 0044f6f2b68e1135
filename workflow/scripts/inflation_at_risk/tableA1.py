import pandas as pd

from densitypaths.replication.inflation_at_risk.densities import predictor_table
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    inputs = snakemake.input
    predictors, provenance, usage = map(pd.read_csv, (inputs.predictors, inputs.provenance, inputs.usage))
    save_tables({"table": predictor_table(predictors, provenance, usage)}, snakemake.output)
