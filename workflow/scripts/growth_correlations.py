from densitypaths.job_files import read_observations, save_tables
from densitypaths.jobs import logged
from densitypaths.studies.growth_correlations import correlation_readings

with logged(snakemake.log[0]):
    data = read_observations(snakemake.input.observations, "Q")
    save_tables({"readings": correlation_readings(data, snakemake.params.settings)}, snakemake.output)
