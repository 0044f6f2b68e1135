from densitypaths.replication.drawing.saving import figure_job, read_table
from densitypaths.replication.monte_carlo.figures import calibration

with figure_job(snakemake) as save:
    save(calibration(read_table(snakemake.input.calibration)))
