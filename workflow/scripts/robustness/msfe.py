from densitypaths.replication.robustness.msfe import msfe_ratios
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    table = msfe_ratios(**snakemake.params.settings, seed=snakemake.params.seed)
    save_tables({"msfe": table}, snakemake.output)
