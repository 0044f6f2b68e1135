from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.extensions.figures import gains

with figure_job(snakemake) as save:
    save(gains(read_table(snakemake.input.estimators)))
