from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job
from densitypaths.replication.since_the_paper.applications import growth_scores
from densitypaths.replication.since_the_paper.gains import gain_tables

with job(snakemake):
    params = snakemake.params
    design = GrowthDesign(**params.design)
    scoring = AnnualScoring(**params.scoring)
    scores = growth_scores(Observations.read(snakemake.input.observations), design, scoring, params.seed)
    save_tables(gain_tables("growth_at_risk", {"baseline": scores}), snakemake.output)
