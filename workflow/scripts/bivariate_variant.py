from densitypaths.replication.running.frame import logged
from densitypaths.replication.bivariate.tables import systems_table
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    params, variant = snakemake.params, snakemake.wildcards.variant
    forecasts = VariantForecasts.read(snakemake.input.chunks, variant, params.fixed_lags, params.width)
    save_tables({"systems": systems_table(forecasts)}, snakemake.output)
