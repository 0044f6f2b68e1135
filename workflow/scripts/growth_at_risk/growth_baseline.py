from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    params = snakemake.params
    data = Observations.read(snakemake.input.observations)
    design = GrowthDesign(**params.design)
    scoring = AnnualScoring(**params.scoring)
    densities = growth_densities(data, design, "baseline")
    save_tables(annual_tables(densities, scoring, "baseline", params.seed), snakemake.output)
