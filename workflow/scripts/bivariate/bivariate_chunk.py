from densitypaths.replication.bivariate.chunks import forecast_pairs
from densitypaths.replication.bivariate.pairs import read_series
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.chunks import save_chunk
from densitypaths.replication.running.frame import job

with job(snakemake):
    inputs, params = snakemake.input, snakemake.params
    data = Observations.read(inputs.observations)
    series = read_series(inputs.provenance)
    designs = [PairDesign(**design) for design in params.designs]
    pair_numbers = slice(int(snakemake.wildcards.first), int(snakemake.wildcards.stop))
    results = forecast_pairs(data, series, designs, params.seed, pair_numbers, snakemake.threads)
    save_chunk(snakemake.output[0], zip(params.designs, results, strict=True))
