import numpy as np

from densitypaths.replication.running.frame import logged
from densitypaths.replication.bivariate.chunks import forecast_pairs
from densitypaths.replication.bivariate.pairs import read_series
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.observations import Observations

with logged(snakemake.log[0]):
    data, series = Observations.read(snakemake.input.observations), read_series(snakemake.input.provenance)
    design = PairDesign.model_validate(snakemake.params.design)
    numbers = slice(int(snakemake.wildcards.first), int(snakemake.wildcards.stop))
    results = forecast_pairs(data, series, design, snakemake.params.seed, numbers, snakemake.threads)
    np.savez(snakemake.output[0], **results)
