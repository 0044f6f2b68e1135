from functools import partial

from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign
from densitypaths.replication.robustness.iterations import grid_iteration
from densitypaths.replication.running.chunks import save_chunk
from densitypaths.replication.running.frame import job
from densitypaths.replication.running.iterations import run_chunk

with job(snakemake):
    params, results = snakemake.params, []
    process = Process(**params.process)
    for t_r in params.t_r:
        sizes = {"t_is": int(snakemake.wildcards.t_is), "t_r": t_r}
        design = ExerciseDesign(**params.design, **sizes)
        results.append((sizes, run_chunk(partial(grid_iteration, process, design, params.seed), snakemake)))
    save_chunk(snakemake.output[0], results)
