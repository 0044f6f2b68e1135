"""Section 6.2: from the quantiles of year-on-year inflation to forecasts of its annual average."""

import logging
from collections.abc import Sequence

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.evaluation.scores import LEVELS
from densitypaths.marginals.quantile_grid import QuantileGrid
from densitypaths.replication.at_risk.annual import AnnualDensities, Tables, annual_tables
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.inflation_at_risk.series import LEADS, origin_rows, year_on_year
from densitypaths.replication.inflation_at_risk.settings import INFLATION_TABLES, InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import Arrays
from densitypaths.replication.summaries import labelled
from densitypaths.targets import shifted

log = logging.getLogger(__name__)


def inflation_densities(data: Observations, design: InflationDesign, quantiles: Floats) -> AnnualDensities:
    """The appendix's interpolation of the quantiles (origin, horizon, tau).

    The annual average is the mean of twelve year-on-year rates, which equals the paper's route through monthly ones.
    """
    origins = origin_rows(data, design)
    outcomes = shifted(year_on_year(data.series[design.price_index]), LEADS)[origins]
    weights = np.full(len(LEADS), 1 / len(LEADS))
    return AnnualDensities(
        origins=pd.period_range(design.first_origin, periods=len(origins), freq="M"),
        marginals=QuantileGrid(LEVELS, quantiles),
        outcomes=outcomes,
        weights=weights,
        observed=np.zeros(len(origins)),
        realised=outcomes @ weights,
    )


def inflation_tables(
    data: Observations,
    predictors: Sequence[str],
    fits: Arrays,
    design: InflationDesign,
    scoring: AnnualScoring,
    variant: str,
    seed: int,
) -> Tables:
    """The annual tables, and at how many origins each predictor enters. `fits` is from `quantile_forecasts`."""
    if not fits:
        log.warning("The variant %s is left out: no source has %s.", variant, design.price_index)
        return dict.fromkeys(INFLATION_TABLES, pd.DataFrame(columns=["variant"]))
    if short := fits["short"].sum():
        log.warning(
            "%s: %d regressions lose their first rows, as the price index starts late.", variant, short
        )
    usage = pd.DataFrame({"series": predictors, "origins": fits["entered"].sum(axis=0)})
    tables = annual_tables(inflation_densities(data, design, fits["quantiles"]), scoring, variant, seed)
    return tables | {"usage": labelled(usage, variant=variant)}


def predictor_table(predictors: pd.DataFrame, provenance: pd.DataFrame, usage: pd.DataFrame) -> pd.DataFrame:
    """Table A1: each predictor, where it came from, and at how many origins it enters the baseline."""
    return (
        predictors[["description", "code", "series"]]
        .merge(provenance[["series", "status", "source", "file", "first", "last"]], how="left")
        .merge(usage[["series", "origins"]], how="left")
    )
