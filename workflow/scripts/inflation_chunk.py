import numpy as np

from densitypaths.replication.running.frame import logged
from densitypaths.replication.inflation_at_risk.regressions import quantile_forecasts
from densitypaths.replication.inflation_at_risk.series import read_codes
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations

with logged(snakemake.log[0]):
    data, codes = Observations.read(snakemake.input.observations), read_codes(snakemake.input.predictors)
    design = InflationDesign.model_validate(snakemake.params.design)
    first, stop = snakemake.wildcards.first, snakemake.wildcards.stop
    numbers = slice(int(first), None if stop == "latest" else int(stop))
    fits = quantile_forecasts(data, codes, design, snakemake.params.seed, numbers, snakemake.threads)
    np.savez(snakemake.output[0], **fits)
