from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.robustness.figures import sample_sizes

with figure_job(snakemake) as save:
    save(sample_sizes(read_table(snakemake.input.summary)))
