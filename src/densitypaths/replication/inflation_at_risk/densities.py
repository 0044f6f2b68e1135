"""Section 6.2: from the quantiles of year-on-year inflation to forecasts of its annual average."""

import logging
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats
from densitypaths.replication.at_risk.annual import AnnualDensities, Tables, annual_tables_by_variant
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.inflation_at_risk.percentiles import Percentiles
from densitypaths.replication.inflation_at_risk.series import MONTHS_AHEAD, origin_rows, year_on_year
from densitypaths.replication.inflation_at_risk.settings import INFLATION_TABLES, InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.iterations import Arrays
from densitypaths.replication.summaries import labelled
from densitypaths.targets import shifted

logger = logging.getLogger(__name__)


def inflation_densities(data: Observations, design: InflationDesign, quantiles: Floats) -> AnnualDensities:
    """Turn the predicted quantiles (origin, horizon, tau) into densities, by the appendix's interpolation.

    The annual average is the mean of twelve year-on-year rates. The paper converts these to monthly rates and
    weights those, which gives the same number.
    """
    origins = origin_rows(data, design)
    inflation = year_on_year(data.series[design.price_index])
    outcomes = shifted(inflation, MONTHS_AHEAD)[origins]
    weights = np.full(len(MONTHS_AHEAD), 1 / len(MONTHS_AHEAD))
    return AnnualDensities(
        origins=pd.period_range(design.first_origin, periods=len(origins), freq="M"),
        marginals=Percentiles(quantiles),
        outcomes=outcomes,
        weights=weights,
        observed=np.zeros(len(origins)),
        realised=outcomes @ weights,
    )


def inflation_tables(
    data: Observations,
    predictors: Sequence[str],
    fits: Mapping[str, Arrays],
    designs: Mapping[str, InflationDesign],
    scoring: AnnualScoring,
    seed: int,
    threads: int = 1,
) -> dict[str, Tables]:
    """Return each variant's annual tables, and its table `usage` of the origins at which each predictor enters.

    `fits` holds the result of `quantile_forecasts` for each variant that is wanted. A variant whose price index is
    missing from the data gets empty tables.
    """
    densities, tables = {}, {}
    for variant, arrays in fits.items():
        design = designs[variant]
        if not arrays:
            logger.warning("The variant %s is left out: no source has %s.", variant, design.price_index)
            tables[variant] = dict.fromkeys(INFLATION_TABLES, pd.DataFrame(columns=["variant"]))
            continue
        if shortened := arrays["short"].sum():
            message = "%s: %d regressions lose their first rows, as the price index starts late."
            logger.warning(message, variant, shortened)
        densities[variant] = inflation_densities(data, design, arrays["quantiles"])

    for variant, annual in annual_tables_by_variant(densities, scoring, seed, threads).items():
        usage = pd.DataFrame({"series": predictors, "origins": fits[variant]["entered"].sum(axis=0)})
        tables[variant] = annual | {"usage": labelled(usage, variant=variant)}
    return tables
