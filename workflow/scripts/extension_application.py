from functools import partial
from itertools import chain

from densitypaths.replication.running.frame import logged
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.bivariate.pairs import draw_pairs, read_series
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.extensions.applications import annual_contest, pair_contest
from densitypaths.replication.extensions.settings import ContestSizes
from densitypaths.replication.extensions.tables import application_rows
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.inflation_at_risk.densities import inflation_densities
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import join_chunks, save_tables
from densitypaths.replication.running.iterations import map_in_workers

with logged(snakemake.log[0]):
    name, baseline, seed = snakemake.wildcards.application, snakemake.params.baseline, snakemake.params.seed
    data, sizes = (
        Observations.read(snakemake.input.observations),
        ContestSizes.model_validate(snakemake.params.sizes),
    )
    if name == "fred_md":
        design, series = (
            PairDesign.model_validate(baseline["design"]),
            read_series(snakemake.input.provenance),
        )
        task = partial(pair_contest, data, series, design, baseline["width"], sizes, seed)
        pairs = draw_pairs(series, design.pairs_per_pairing, seed)
        outcomes = list(
            chain.from_iterable(map_in_workers(task, pairs, snakemake.threads, "FRED-MD estimators"))
        )
        t_r = design.t_r
    else:
        if name == "growth_at_risk":
            densities = growth_densities(data, GrowthDesign.model_validate(baseline["design"]), "baseline")
        else:
            quantiles = join_chunks(snakemake.input.fits)["quantiles"]
            densities = inflation_densities(
                data, InflationDesign.model_validate(baseline["design"]), quantiles
            )
        scoring = AnnualScoring.model_validate(baseline["scoring"])
        outcomes, t_r = [annual_contest(densities, scoring, seed)], scoring.t_r
    save_tables({"rows": application_rows(name, t_r, outcomes, sizes.resamples, seed)}, snakemake.output)
