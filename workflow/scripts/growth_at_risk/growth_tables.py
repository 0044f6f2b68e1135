from densitypaths.replication.at_risk.annual import annual_tables_by_variant
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import save_variants
from densitypaths.replication.running.frame import job

with job(snakemake):
    params = snakemake.params
    data = Observations.read(snakemake.input.observations)
    design = GrowthDesign(**params.design)
    scoring = AnnualScoring(**params.scoring)
    densities = {name: growth_densities(data, design, name) for name in params.variants if name != "baseline"}
    further = annual_tables_by_variant(densities, scoring, params.seed, snakemake.threads)
    save_variants(further, params.variants, snakemake.output)
