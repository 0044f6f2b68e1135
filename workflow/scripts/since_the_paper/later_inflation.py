from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.inflation_at_risk.predictors import read_codes
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job
from densitypaths.replication.since_the_paper.applications import inflation_scores
from densitypaths.replication.since_the_paper.gains import gain_tables

with job(snakemake):
    inputs, params = snakemake.input, snakemake.params
    data = Observations.read(inputs.observations)
    codes = read_codes(inputs.predictors)
    designs = {name: InflationDesign(**design) for name, design in params.designs}
    scoring = AnnualScoring(**params.scoring)
    scores = inflation_scores(data, codes, designs, scoring, params.seed, snakemake.threads)
    save_tables(gain_tables("inflation_at_risk", scores), snakemake.output)
