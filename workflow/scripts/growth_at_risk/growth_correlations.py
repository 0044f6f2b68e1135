from densitypaths.replication.growth_at_risk.correlations import adjacent_correlations
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    params = snakemake.params
    data = Observations.read(snakemake.input.observations)
    correlations = adjacent_correlations(data, GrowthDesign(**params.design), params.first_year)
    save_tables({"correlations": correlations}, snakemake.output)
