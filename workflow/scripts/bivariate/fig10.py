from densitypaths.replication.bivariate.figures import rejections
from densitypaths.replication.drawing.saving import figure_job, read_table

with figure_job(snakemake) as save:
    save(rejections(read_table(snakemake.input.summary)))
