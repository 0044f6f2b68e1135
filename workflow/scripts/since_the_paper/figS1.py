from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.since_the_paper.figures import cumulative_gains, later_data_note

with figure_job(snakemake, later_data_note) as save:
    save(cumulative_gains(read_table(snakemake.input.cumulative)))
