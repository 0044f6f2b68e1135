from functools import partial
from inspect import signature
from pkgutil import resolve_name

import numpy as np
from pydantic import TypeAdapter

from densitypaths.replication.running.frame import logged
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.running.iterations import map_in_workers, stack

with logged(snakemake.log[0]):
    params, wildcards = snakemake.params, snakemake.wildcards
    iteration = resolve_name(
        params.iteration
    )  # takes a process, a design, the master seed and its own number
    _, design_parameter, *_ = signature(iteration).parameters.values()
    design = TypeAdapter(design_parameter.annotation).validate_python(params.design)
    task = partial(iteration, Process(**params.process), design, params.seed)
    numbers = range(int(wildcards.first), int(wildcards.stop))
    np.savez(snakemake.output[0], **stack(map_in_workers(task, numbers, snakemake.threads, snakemake.rule)))
