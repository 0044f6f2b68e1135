from functools import partial
from itertools import chain

import pandas as pd

from densitypaths.replication.bivariate.systems import draw_pairs
from densitypaths.replication.extensions.applications import annual_contest, pair_contest
from densitypaths.replication.extensions.tables import application_rows
from densitypaths.replication.growth_at_risk.densities import growth_history
from densitypaths.replication.inflation_at_risk.densities import inflation_history
from densitypaths.replication.iterations import run_each
from densitypaths.replication.job_files import read_observations, read_used_series, save_tables
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    name, threads = snakemake.wildcards.application, snakemake.threads
    settings, sizes, seed = snakemake.params.settings, snakemake.params.sizes, snakemake.params.seed
    data = read_observations(snakemake.input.observations, "Q" if name == "growth_at_risk" else "M")
    if name == "growth_at_risk":
        history = growth_history(data, settings, "baseline")
    else:
        settings |= next(variant for variant in settings["variants"] if variant["name"] == "baseline")
    if name == "inflation_at_risk":
        codes = pd.read_csv(snakemake.input.predictors, index_col="series")["code"]
        history, _ = inflation_history(data, codes, settings, seed, threads)
    if name == "fred_md":
        series = read_used_series(snakemake.input.provenance)
        pairs = draw_pairs(series["group"].astype(int), settings["pairs_per_pairing"], seed)
        task = partial(pair_contest, data, series["code"], settings, sizes, seed)
        outcomes = list(chain.from_iterable(run_each(task, pairs, threads, "FRED-MD estimators")))
    else:
        outcomes = [annual_contest(history, settings, seed)]
    rows = application_rows(name, settings.get("t_r"), outcomes, sizes["resamples"], seed)
    save_tables({"rows": rows}, snakemake.output)
