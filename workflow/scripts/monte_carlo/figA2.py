from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.monte_carlo.figures import quantile_score

with figure_job(snakemake) as save:
    summary = read_table(snakemake.input.summary)
    accuracy = read_table(snakemake.input.accuracy)
    save(quantile_score(summary, accuracy, optimal=snakemake.params.optimal))
