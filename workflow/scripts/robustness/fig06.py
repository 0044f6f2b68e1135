from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.robustness.figures import determinant

with figure_job(snakemake) as save:
    save(determinant(read_table(snakemake.input.gains)))
