from densitypaths.replication.bivariate.pairs import read_series
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job
from densitypaths.replication.since_the_paper.applications import pair_scores
from densitypaths.replication.since_the_paper.gains import gain_tables

with job(snakemake):
    inputs, params = snakemake.input, snakemake.params
    data = Observations.read(inputs.observations)
    series = read_series(inputs.provenance)
    design = PairDesign(**params.design)
    scores = pair_scores(data, series, design, params.width, params.seed, snakemake.threads)
    save_tables(gain_tables("fred_md", {"baseline": scores}), snakemake.output)
