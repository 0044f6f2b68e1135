from densitypaths.replication.jobs import logged
from densitypaths.replication.job_files import save_tables
from densitypaths.replication.robustness.msfe import msfe_ratios

with logged(snakemake.log[0]):
    save_tables(
        {"msfe": msfe_ratios(**snakemake.params.settings, seed=snakemake.params.seed)}, snakemake.output
    )
