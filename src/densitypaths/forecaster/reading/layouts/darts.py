"""Quantile columns behind the name of their series, as darts writes them: `sales_q0.050,sales_q0.950`."""

from densitypaths.files.tables import Table
from densitypaths.forecaster.reading.layouts.levels import around_the_median, quantile_levels
from densitypaths.forecaster.reading.layouts.prefixes import find_prefixes, one_below_another

_QUANTILE = r"(?:q|p|quantile)[ _]?\d*[.,]?\d+%?|median"


def by_component(table: Table) -> Table | None:
    components = {
        component: names
        for component, names in find_prefixes(table, _QUANTILE).items()
        if around_the_median(quantile_levels(list(names.values())))  # gdp_q1 to gdp_q4 are quarters
    }
    return one_below_another(table, components, "component")
