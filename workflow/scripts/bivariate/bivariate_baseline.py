from densitypaths.replication.bivariate.tables import variant_tables
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.running.chunks import read_chunks
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    params = snakemake.params
    [(_, arrays)] = read_chunks(snakemake.input.chunks)
    forecasts = VariantForecasts.from_arrays(arrays, "baseline", params.fixed_lags, params.width)
    save_tables(variant_tables(forecasts, params.resamples, params.seed), snakemake.output)
