from densitypaths.replication.bivariate.tables import variant_tables
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.running.chunks import arrays_of, read_chunks
from densitypaths.replication.running.files import save_variants
from densitypaths.replication.running.frame import job

with job(snakemake):
    params, chunks, further = snakemake.params, read_chunks(snakemake.input.chunks), {}
    variants = dict(params.variants)
    for name, variant in variants.items():
        if name != "baseline":
            arrays = arrays_of(variant["design"], chunks)
            forecasts = VariantForecasts.from_arrays(arrays, name, params.fixed_lags, variant["width"])
            further[name] = variant_tables(forecasts, params.resamples, params.seed)
    save_variants(further, list(variants), snakemake.output)
