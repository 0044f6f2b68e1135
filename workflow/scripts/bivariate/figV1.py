from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.drawing.variants import median_gains

with figure_job(snakemake) as save:
    save(median_gains(read_table(snakemake.input.intervals), snakemake.params.paper))
