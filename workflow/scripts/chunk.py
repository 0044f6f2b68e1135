from functools import partial
from pkgutil import resolve_name

import numpy as np

from densitypaths.replication.iterations import run_each, stack
from densitypaths.replication.jobs import logged
from densitypaths.replication.monte_carlo.process import Process

with logged(snakemake.log[0]):
    params, wildcards = snakemake.params, snakemake.wildcards
    task = partial(resolve_name(params.iteration), Process(**params.process), params.design, params.seed)
    numbers = range(int(wildcards.first), int(wildcards.stop))
    np.savez(snakemake.output[0], **stack(run_each(task, numbers, snakemake.threads, snakemake.rule)))
