from functools import partial

from densitypaths.replication.extensions.coverage import coverage_table, iteration
from densitypaths.replication.extensions.settings import CoverageDesign
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job
from densitypaths.replication.running.iterations import map_in_workers, stack

with job(snakemake):
    params = snakemake.params
    task = partial(iteration, CoverageDesign(**params.design), params.seed)
    arrays = stack(map_in_workers(task, range(params.iterations), snakemake.threads, snakemake.rule))
    save_tables({"coverage": coverage_table(arrays)}, snakemake.output)
