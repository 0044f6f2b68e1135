from densitypaths.replication.at_risk.figures import densities
from densitypaths.replication.drawing.saving import figure_job, read_table

with figure_job(snakemake) as save:
    curves = read_table(snakemake.input.densities)
    forecasts = read_table(snakemake.input.forecasts)
    save(densities(curves, forecasts, label="CPI inflation", years=snakemake.params.years))
