from functools import partial

from densitypaths.replication.monte_carlo.iteration import iteration
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.monte_carlo.settings import MonteCarloDesign
from densitypaths.replication.running.chunks import save_chunk
from densitypaths.replication.running.frame import job
from densitypaths.replication.running.iterations import run_chunk

with job(snakemake):
    params, wildcards = snakemake.params, snakemake.wildcards
    labels = {"errors": wildcards.errors, "theta": float(wildcards.theta)}
    process, design = Process(**params.process, **labels), MonteCarloDesign(**params.design)
    arrays = run_chunk(partial(iteration, process, design, params.seed), snakemake)
    save_chunk(snakemake.output[0], [(labels, arrays)])
