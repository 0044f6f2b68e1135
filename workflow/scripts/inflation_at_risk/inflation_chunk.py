from densitypaths.replication.inflation_at_risk.predictors import read_codes
from densitypaths.replication.inflation_at_risk.regressions import quantile_forecasts
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.chunks import save_chunk
from densitypaths.replication.running.frame import job

with job(snakemake):
    params = snakemake.params
    wildcards = snakemake.wildcards
    data = Observations.read(snakemake.input.observations)
    codes = read_codes(snakemake.input.predictors)
    origin_numbers = slice(int(wildcards.first), None if wildcards.stop == "latest" else int(wildcards.stop))
    fits = []
    for variant, design in params.designs:
        arrays = quantile_forecasts(
            data, codes, InflationDesign(**design), params.seed, origin_numbers, snakemake.threads
        )
        fits.append(({"variant": variant}, arrays))
    save_chunk(snakemake.output[0], fits)
