import pandas as pd

from densitypaths.replication.running.frame import logged
from densitypaths.replication.inflation_at_risk.predictors import predictor_table
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    tables = (pd.read_csv(snakemake.input[name]) for name in ("predictors", "provenance", "usage"))
    save_tables({"table": predictor_table(*tables)}, snakemake.output)
