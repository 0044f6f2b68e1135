from densitypaths.replication.bivariate.figures import determinants
from densitypaths.replication.drawing.saving import figure_job, read_table

with figure_job(snakemake) as save:
    save(determinants(read_table(snakemake.input.systems)))
