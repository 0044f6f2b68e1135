from densitypaths.replication.bivariate.figures import gains
from densitypaths.replication.drawing.saving import figure_job, read_table

with figure_job(snakemake) as save:
    save(gains(read_table(snakemake.input.systems)))
