from functools import partial
from itertools import chain

import pandas as pd

from densitypaths.replication.bivariate.systems import COLUMNS, draw_pairs, evaluate_pair
from densitypaths.replication.iterations import run_each
from densitypaths.replication.job_files import read_observations, read_used_series, save_tables
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    settings = snakemake.params.settings
    levels = read_observations(snakemake.input.observations, "M")
    series = read_used_series(snakemake.input.provenance)
    pairs = draw_pairs(series["group"].astype(int), settings["pairs_per_pairing"], snakemake.params.seed)
    rows = run_each(
        partial(evaluate_pair, levels, series["code"], settings), pairs, snakemake.threads, "FRED-MD pairs"
    )
    save_tables({"systems": pd.DataFrame(chain.from_iterable(rows), columns=COLUMNS)}, snakemake.output)
