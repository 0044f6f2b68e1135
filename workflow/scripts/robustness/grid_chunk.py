from functools import partial
from itertools import product

from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign
from densitypaths.replication.robustness.iterations import grid_iteration
from densitypaths.replication.running.chunks import save_chunk
from densitypaths.replication.running.frame import job
from densitypaths.replication.running.iterations import run_chunk

with job(snakemake):
    params = snakemake.params
    process = Process(**params.process)
    results = []
    for t_is, t_r in product(params.t_is, params.t_r):
        design = ExerciseDesign(**params.design, t_is=t_is, t_r=t_r)
        arrays = run_chunk(partial(grid_iteration, process, design, params.seed), snakemake)
        results.append(({"t_is": t_is, "t_r": t_r}, arrays))
    save_chunk(snakemake.output[0], results)
