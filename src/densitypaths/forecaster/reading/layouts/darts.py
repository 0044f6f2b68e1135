"""Columns behind the name of their series, as darts writes them: `sales_q0.050,...` or `sales_s0,sales_s1,...`."""

from densitypaths.files.table import Table
from densitypaths.forecaster.reading.layouts.levels import around_the_median, quantile_levels
from densitypaths.forecaster.reading.layouts.prefixes import find_prefixes, one_below_another

_QUANTILE = r"(?:q|p|quantile)[ _]?\d*[.,]?\d+%?|median"


def by_component(table: Table) -> Table | None:
    quantiles = {
        component: names
        for component, names in find_prefixes(table, _QUANTILE).items()
        if around_the_median(quantile_levels(list(names.values())))  # gdp_q1 to gdp_q4 are quarters
    }
    samples = {
        component: {name: f"draw{ending[1:]}" for name, ending in names.items()}
        for component, names in find_prefixes(table, r"s\d+").items()
        if "s0" in names.values()  # gdp_s1 and gdp_s2 are half-years
    }
    return one_below_another(table, quantiles or samples, "component")
