"""The config sections and the datasets that each table of results is made from."""

from typing import NamedTuple


class Lineage(NamedTuple):
    sections: tuple[str, ...]
    datasets: tuple[str, ...] = ()
    seeded: bool = True


_SIMULATED = ("process", "skewed_model")
_APPLICATIONS = ("bivariate", "inflation_at_risk", "growth_at_risk")
_DATASETS = ("fred_md", "inflation", "growth")
# By table, or else by its folder.
_LINEAGES = {
    "ar_example": Lineage(("ar_example",), seeded=False),
    "monte_carlo": Lineage((*_SIMULATED, "monte_carlo")),
    "monte_carlo/large_samples": Lineage(("process", "monte_carlo", "large_samples")),
    "direct_annual": Lineage((*_SIMULATED, "monte_carlo")),
    "direct_annual/msfe": Lineage(("msfe",)),
    "robustness": Lineage((*_SIMULATED, "robustness")),
    "robustness/determinant": Lineage(("process", "determinant")),
    **{name: Lineage((name,), (dataset,)) for name, dataset in zip(_APPLICATIONS, _DATASETS, strict=True)},
}
_LINEAGES["claims"] = Lineage(
    tuple(dict.fromkeys(section for found in _LINEAGES.values() for section in found.sections)), _DATASETS
)
_LINEAGES["extensions"] = Lineage((*_SIMULATED, "extensions", *_APPLICATIONS), _DATASETS)


def lineage(table: str) -> Lineage:
    """`table` is a path within the results, without its suffix."""
    return _LINEAGES.get(table) or _LINEAGES[table.split("/")[0]]
