from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.inflation_at_risk.densities import inflation_tables
from densitypaths.replication.inflation_at_risk.predictors import read_codes
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.chunks import arrays_of, read_chunks
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    inputs, params = snakemake.input, snakemake.params
    data = Observations.read(inputs.observations)
    predictors = list(read_codes(inputs.predictors))
    designs = {"baseline": InflationDesign(**params.design)}
    scoring = AnnualScoring(**params.scoring)
    fits = {"baseline": arrays_of({"variant": "baseline"}, read_chunks(inputs.chunks))}
    tables = inflation_tables(data, predictors, fits, designs, scoring, params.seed, snakemake.threads)
    save_tables(tables["baseline"], snakemake.output)
