from functools import partial

from densitypaths.replication.monte_carlo.iteration import accuracy_iteration
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import ExerciseDesign
from densitypaths.replication.running.chunks import save_chunk
from densitypaths.replication.running.frame import job
from densitypaths.replication.running.iterations import run_chunk

with job(snakemake):
    params = snakemake.params
    design = ExerciseDesign(**params.design)
    results = []
    for theta in params.thetas:
        process = Process(**params.process, errors="normal", theta=theta)
        arrays = run_chunk(partial(accuracy_iteration, process, design, params.seed), snakemake)
        results.append(({"theta": theta}, arrays))
    save_chunk(snakemake.output[0], results)
