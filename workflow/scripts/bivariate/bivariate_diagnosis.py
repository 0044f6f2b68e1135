from densitypaths.replication.bivariate.diagnosis import diagnosis_table, widths_table
from densitypaths.replication.bivariate.pairs import read_series
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.running.chunks import read_chunks
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    params = snakemake.params
    [(_, arrays)] = read_chunks(snakemake.input.chunks)
    forecasts = VariantForecasts.from_arrays(arrays, "baseline", params.fixed_lags, params.width)
    diagnosis = diagnosis_table(forecasts, read_series(snakemake.input.provenance), params.seed)
    save_tables({"diagnosis": diagnosis, "widths": widths_table(forecasts)}, snakemake.output)
