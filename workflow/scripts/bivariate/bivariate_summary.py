from densitypaths.replication.bivariate.tables import tables_by_variant
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.running.chunks import arrays_of, read_chunks
from densitypaths.replication.running.files import save_variants
from densitypaths.replication.running.frame import job

with job(snakemake):
    params = snakemake.params
    chunks = read_chunks(snakemake.input.chunks)
    variants = dict(params.variants)
    forecasts = {}
    for name, variant in variants.items():
        if name != "baseline":
            arrays = arrays_of(variant["design"], chunks)
            forecasts[name] = VariantForecasts.from_arrays(arrays, name, params.fixed_lags, variant["width"])
    further = tables_by_variant(forecasts, params.resamples, params.seed, snakemake.threads)
    save_variants(further, list(variants), snakemake.output)
