from densitypaths.replication.running.frame import logged
from densitypaths.replication.growth_at_risk.correlations import correlation_readings
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    data = Observations.read(snakemake.input.observations)
    design = GrowthDesign.model_validate(snakemake.params.design)
    save_tables(
        {"readings": correlation_readings(data, design, snakemake.params.first_year)}, snakemake.output
    )
