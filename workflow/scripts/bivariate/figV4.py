from densitypaths.replication.bivariate.figures import widths
from densitypaths.replication.drawing.saving import figure_job, read_table

with figure_job(snakemake) as save:
    save(widths(read_table(snakemake.input.widths), snakemake.params.gains, snakemake.params.rejections))
