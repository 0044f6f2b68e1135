"""Each application's scores, by the period that was forecast. The forecasts are made by the code of section 6."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from densitypaths.errors import InputError
from densitypaths.evaluation.scores import SCORES
from densitypaths.replication.at_risk.annual import annual_tables
from densitypaths.replication.at_risk.settings import AnnualScoring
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
from densitypaths.replication.settings import BASELINE, METHODS
from densitypaths.replication.since_the_paper.gains import DatedScores

_ALL = slice(0, None)


def pair_scores(
    data: Observations, series: Catalogue, design: PairDesign, width: float, seed: int, threads: int = 1
) -> DatedScores:
    """Section 6.1 on the full sample with fixed lags, with the four quarters ahead taken together."""
    [made] = forecast_pairs(data, series, [design], seed, _ALL, threads)
    forecasts = VariantForecasts.of(made, BASELINE, design.fixed_lags, width).with_fixed_lags("full")
    copula, benchmark = forecasts.losses(SCORES)  # (score, system, origin, quarter)
    origin, quarter = np.nonzero(~np.isnan(forecasts.errors[0]))  # all systems know the same outcomes
    first_forecast = pd.Period(design.first_evaluation, "Q") + 1
    periods = pd.PeriodIndex([first_forecast + ahead for ahead in (origin + quarter).tolist()])
    return DatedScores(periods, copula[..., origin, quarter], benchmark[..., origin, quarter])


def inflation_scores(
    data: Observations,
    codes: Mapping[str, int],
    design: InflationDesign,
    scoring: AnnualScoring,
    seed: int,
    threads: int = 1,
) -> DatedScores:
    """Section 6.2."""
    if design.price_index not in data.series:
        raise InputError(f"No source has the baseline's price index, {design.price_index}.")
    fits = quantile_forecasts(data, codes, design, seed, _ALL, threads)
    return _annual_scores(
        inflation_tables(data, list(codes), fits, design, scoring, BASELINE, seed)["forecasts"]
    )


def growth_scores(data: Observations, design: GrowthDesign, scoring: AnnualScoring, seed: int) -> DatedScores:
    """Section 6.3."""
    densities = growth_densities(data, design, "baseline")
    return _annual_scores(annual_tables(densities, scoring, BASELINE, seed)["forecasts"])


def _annual_scores(forecasts: pd.DataFrame) -> DatedScores:
    copula, benchmark = (
        forecasts.loc[forecasts["method"] == method, list(SCORES)].to_numpy().T[:, None] for method in METHODS
    )
    return DatedScores(pd.PeriodIndex(forecasts["year"].unique().astype(str), freq="Y"), copula, benchmark)
