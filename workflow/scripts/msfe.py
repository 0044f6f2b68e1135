from densitypaths.job_files import save_tables
from densitypaths.jobs import logged
from densitypaths.studies.msfe import msfe_ratios

with logged(snakemake.log[0]):
    save_tables(
        {"msfe": msfe_ratios(**snakemake.params.settings, seed=snakemake.params.seed)}, snakemake.output
    )
