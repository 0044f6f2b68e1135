from densitypaths.replication.running.frame import logged
from densitypaths.replication.bivariate.diagnosis import diagnosis_table, widths_table
from densitypaths.replication.bivariate.pairs import read_series
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    params = snakemake.params
    forecasts = VariantForecasts.read(snakemake.input.chunks, "baseline", params.fixed_lags, params.width)
    diagnosis = diagnosis_table(forecasts, read_series(snakemake.input.provenance), params.seed)
    save_tables({"diagnosis": diagnosis, "widths": widths_table(forecasts)}, snakemake.output)
