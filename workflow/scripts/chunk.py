from functools import partial
from inspect import signature
from pkgutil import resolve_name

import numpy as np
from pydantic import TypeAdapter

from densitypaths.replication.jobs import logged
from densitypaths.replication.iterations import run_each, stack
from densitypaths.replication.monte_carlo.process import Process

with logged(snakemake.log[0]):
    params, wildcards = snakemake.params, snakemake.wildcards
    iteration = resolve_name(
        params.iteration
    )  # takes a process, a design, the master seed and its own number
    _, design_parameter, *_ = signature(iteration).parameters.values()
    design = TypeAdapter(design_parameter.annotation).validate_python(params.design)
    task = partial(iteration, Process(**params.process), design, params.seed)
    numbers = range(int(wildcards.first), int(wildcards.stop))
    np.savez(snakemake.output[0], **stack(run_each(task, numbers, snakemake.threads, snakemake.rule)))
