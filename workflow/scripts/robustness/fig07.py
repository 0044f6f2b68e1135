from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.monte_carlo.figures import direct_ratios

with figure_job(snakemake) as save:
    save(direct_ratios(read_table(snakemake.input.summary)))
