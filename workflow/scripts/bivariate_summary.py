from densitypaths.replication.running.frame import logged
from densitypaths.replication.bivariate.tables import intervals_table, summary_table
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    params, variant = snakemake.params, snakemake.wildcards.variant
    forecasts = VariantForecasts.read(snakemake.input.chunks, variant, params.fixed_lags, params.width)
    arguments = forecasts, params.resamples, params.seed
    save_tables(
        {"summary": summary_table(*arguments), "intervals": intervals_table(*arguments)}, snakemake.output
    )
