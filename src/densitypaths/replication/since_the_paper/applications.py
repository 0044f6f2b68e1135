"""Each application's losses, by the period that was forecast. The forecasts are made by the code of section 6."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from densitypaths.errors import InputError
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.at_risk.tables import losses_by_method
from densitypaths.replication.bivariate.chunks import forecast_pairs
from densitypaths.replication.bivariate.pairs import Catalogue
from densitypaths.replication.bivariate.settings import PairDesign
from densitypaths.replication.bivariate.variant import VariantForecasts
from densitypaths.replication.growth_at_risk.densities import growth_densities
from densitypaths.replication.growth_at_risk.settings import GrowthDesign
from densitypaths.replication.inflation_at_risk.densities import inflation_tables
from densitypaths.replication.inflation_at_risk.regressions import quantile_forecasts
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.settings import BASELINE
from densitypaths.replication.since_the_paper.gains import DatedScores

_ALL = slice(0, None)  # of the pairs, or of the origins


def pair_scores(
    data: Observations, series: Catalogue, design: PairDesign, width: float, seed: int, threads: int = 1
) -> DatedScores:
    """Score the FRED-MD forecasts of section 6.1, for the full sample and fixed lags, one to four quarters ahead."""
    [arrays] = forecast_pairs(data, series, [design], seed, _ALL, threads)
    baseline = VariantForecasts.from_arrays(arrays, BASELINE, design.fixed_lags, width)
    forecasts = baseline.with_fixed_lags("full")
    copula, benchmark = forecasts.losses(SCORES)  # (score, system, origin, quarter)
    has_outcome = ~np.isnan(forecasts.errors[0])  # this is the same in all systems
    origins, quarters = np.nonzero(has_outcome)
    first_quarter = pd.Period(design.first_evaluation, "Q") + 1
    periods = pd.PeriodIndex([first_quarter + offset for offset in (origins + quarters).tolist()])
    return DatedScores(periods, copula[..., origins, quarters], benchmark[..., origins, quarters])


def inflation_scores(
    data: Observations,
    codes: Mapping[str, int],
    designs: Mapping[str, InflationDesign],
    scoring: AnnualScoring,
    seed: int,
    threads: int = 1,
) -> dict[str, DatedScores]:
    """Score the inflation forecasts of section 6.2, under the design of each variant."""
    fits = {}
    for variant, design in designs.items():
        if design.price_index not in data.series:
            raise InputError(f"No source has {design.price_index}, the price index of the variant {variant}.")
        fits[variant] = quantile_forecasts(data, codes, design, seed, _ALL, threads)
    tables = inflation_tables(data, list(codes), fits, designs, scoring, seed, threads)
    return {variant: _annual_scores(tables[variant]["forecasts"]) for variant in designs}


def growth_scores(data: Observations, design: GrowthDesign, scoring: AnnualScoring, seed: int) -> DatedScores:
    """Score the baseline growth forecasts of section 6.3."""
    densities = growth_densities(data, design, "baseline")
    return _annual_scores(annual_tables(densities, scoring, BASELINE, seed)["forecasts"])


def _annual_scores(forecasts: pd.DataFrame) -> DatedScores:
    years = pd.PeriodIndex(forecasts["year"].unique().astype(str), freq="Y")
    copula, benchmark = losses_by_method(forecasts)
    return DatedScores(years, copula[:, None], benchmark[:, None])  # there is one system
