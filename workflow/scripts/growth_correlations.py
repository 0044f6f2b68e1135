from densitypaths.replication.growth_at_risk.correlations import correlation_readings
from densitypaths.replication.job_files import read_observations, save_tables
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    data = read_observations(snakemake.input.observations, "Q")
    save_tables({"readings": correlation_readings(data, snakemake.params.settings)}, snakemake.output)
