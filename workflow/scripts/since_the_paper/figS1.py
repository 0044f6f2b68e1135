from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.since_the_paper.figures import cumulative_gains

with figure_job(snakemake) as save:
    save(cumulative_gains(read_table(snakemake.input.cumulative)))
