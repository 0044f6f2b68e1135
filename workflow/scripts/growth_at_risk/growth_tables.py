from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import save_variants
from densitypaths.replication.running.frame import job

with job(snakemake):
    params, data = snakemake.params, Observations.read(snakemake.input.observations)
    design, scoring = GrowthDesign(**params.design), AnnualScoring(**params.scoring)
    further = {
        name: annual_tables(growth_densities(data, design, name), scoring, name, params.seed)
        for name in params.variants
        if name != "baseline"
    }
    save_variants(further, params.variants, snakemake.output)
