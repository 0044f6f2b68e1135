from functools import partial

from densitypaths.replication.monte_carlo.process import Process
from densitypaths.replication.robustness.iterations import determinant_iteration
from densitypaths.replication.robustness.settings import DeterminantDesign
from densitypaths.replication.running.chunks import save_chunk
from densitypaths.replication.running.frame import job
from densitypaths.replication.running.iterations import run_chunk

with job(snakemake):
    params = snakemake.params
    process = Process(**params.process, errors="normal", theta=0.0)  # each iteration draws its own theta
    design = DeterminantDesign(**params.design)
    arrays = run_chunk(partial(determinant_iteration, process, design, params.seed), snakemake)
    save_chunk(snakemake.output[0], [({}, arrays)])
