from functools import partial

from densitypaths.replication.monte_carlo.iteration import iteration
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import MonteCarloDesign
from densitypaths.replication.running.chunks import save_chunk
from densitypaths.replication.running.frame import job
from densitypaths.replication.running.iterations import run_chunk

with job(snakemake):
    params = snakemake.params
    design = MonteCarloDesign(**params.design)
    results = []
    for theta in params.thetas:
        labels = {"errors": snakemake.wildcards.errors, "theta": theta}
        process = Process(**params.process, **labels)
        arrays = run_chunk(partial(iteration, process, design, params.seed), snakemake)
        results.append((labels, arrays))
    save_chunk(snakemake.output[0], results)
