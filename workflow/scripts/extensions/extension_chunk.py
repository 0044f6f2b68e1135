from functools import partial

from densitypaths.replication.extensions.settings import ComparisonDesign
from densitypaths.replication.extensions.simulated import iteration
from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.running.chunks import save_chunk
from densitypaths.replication.running.frame import job
from densitypaths.replication.running.iterations import run_chunk

with job(snakemake):
    params, theta = snakemake.params, float(snakemake.wildcards.theta)
    process = Process(**params.process, errors="normal", theta=theta)  # a design may replace the errors
    design = ComparisonDesign(**params.design)
    arrays = run_chunk(partial(iteration, process, design, params.seed), snakemake)
    save_chunk(snakemake.output[0], [({"design": design.name, "theta": theta}, arrays)])
