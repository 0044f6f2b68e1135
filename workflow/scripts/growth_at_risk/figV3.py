from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.drawing.variants import ratios

with figure_job(snakemake) as save:
    save(ratios(read_table(snakemake.input.summary), snakemake.params.paper))
