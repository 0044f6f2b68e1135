from functools import partial

from densitypaths.replication.bivariate.diagnosis import diagnose_pair, diagnosis_tables, origin_counts
from densitypaths.replication.bivariate.systems import draw_pairs
from densitypaths.replication.iterations import run_each
from densitypaths.replication.job_files import read_observations, read_used_series, save_tables
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    settings, seed = snakemake.params.settings, snakemake.params.seed
    levels, series = (
        read_observations(snakemake.input.observations, "M"),
        read_used_series(snakemake.input.provenance),
    )
    counts = origin_counts(levels, settings, snakemake.params.resamples, seed)
    pairs = draw_pairs(series["group"].astype(int), settings["pairs_per_pairing"], seed)
    task = partial(diagnose_pair, levels, series, settings, seed, counts)
    save_tables(
        diagnosis_tables(run_each(task, pairs, snakemake.threads, "FRED-MD diagnosis")), snakemake.output
    )
