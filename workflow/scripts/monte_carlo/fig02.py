from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.monte_carlo.figures import by_target

with figure_job(snakemake) as save:
    summary = read_table(snakemake.input.summary)
    accuracy = read_table(snakemake.input.accuracy)
    save(by_target(summary, accuracy, target="annual_average", optimal=snakemake.params.optimal))
