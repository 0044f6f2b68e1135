from functools import partial

from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.bivariate.pairs import draw_pairs, read_series
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.extensions.applications import compare_on_annual_forecasts, compare_on_pair
from densitypaths.replication.extensions.settings import ComparisonSizes
from densitypaths.replication.extensions.tables import application_rows
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.inflation_at_risk.densities import inflation_densities
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.chunks import read_chunks
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job
from densitypaths.replication.running.iterations import map_in_workers

with job(snakemake):
    name, baseline, seed = snakemake.wildcards.application, snakemake.params.baseline, snakemake.params.seed
    data = Observations.read(snakemake.input.observations)
    sizes = ComparisonSizes(**snakemake.params.sizes)
    t_r: int | None
    if name == "fred_md":
        design = PairDesign(**baseline["design"])
        catalogue = read_series(snakemake.input.provenance)
        pairs = draw_pairs(catalogue, design.pairs_per_pairing, seed)
        task = partial(compare_on_pair, data, catalogue, design, baseline["width"], sizes, seed)
        by_pair = map_in_workers(task, pairs, snakemake.threads, "FRED-MD estimators")
        all_series = [series for pair in by_pair for series in pair]
        t_r = design.t_r
    else:
        if name == "growth_at_risk":
            densities = growth_densities(data, GrowthDesign(**baseline["design"]), "baseline")
        else:
            [(_, fits)] = read_chunks(snakemake.input.fits)
            densities = inflation_densities(data, InflationDesign(**baseline["design"]), fits["quantiles"])
        scoring = AnnualScoring(**baseline["scoring"])
        all_series = [compare_on_annual_forecasts(densities, scoring, seed)]
        t_r = scoring.t_r
    save_tables({"rows": application_rows(name, t_r, all_series, sizes.resamples, seed)}, snakemake.output)
