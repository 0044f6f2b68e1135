from densitypaths.replication.running.frame import logged
from densitypaths.replication.robustness.msfe import msfe_ratios
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    save_tables(
        {"msfe": msfe_ratios(**snakemake.params.settings, seed=snakemake.params.seed)}, snakemake.output
    )
