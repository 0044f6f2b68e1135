from densitypaths.replication.running.frame import logged
from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    params, variant = snakemake.params, snakemake.wildcards.variant
    design, scoring = GrowthDesign.model_validate(params.design), AnnualScoring.model_validate(params.scoring)
    densities = growth_densities(Observations.read(snakemake.input.observations), design, variant)
    save_tables(annual_tables(densities, scoring, variant, params.seed), snakemake.output)
