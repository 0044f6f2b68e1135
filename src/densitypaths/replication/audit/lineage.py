"""The settings, datasets and code from which each table of results is made, and its section in the paper."""

from typing import NamedTuple


class Lineage(NamedTuple):
    sections: tuple[str, ...]  # of the configuration
    paper_section: str = ""
    source: str = ""  # the file under replication/ in which to start reading
    datasets: tuple[str, ...] = ()
    seeded: bool = True  # whether the table depends on the random seed

    @property
    def source_file(self) -> str:
        """The path of `source` within the project."""
        return f"src/densitypaths/replication/{self.source}"

    @property
    def rule_file(self) -> str:
        """The path of the file with the table's rule. Each study's rule file is named after its package."""
        package = self.source.partition("/")[0]
        return f"workflow/rules/{package}.smk"


PAPER_SECTIONS = {
    "2": "AR(1) example",
    "4": "Monte Carlo",
    "5.1": "Robustness",
    "5.2": "Direct regression",
    "6.1": "FRED-MD",
    "6.2": "Inflation-at-Risk",
    "6.3": "Growth-at-Risk",
}
DATA_NAMES = {"fred_md": "FRED-MD data", "inflation": "Inflation data", "growth": "Growth data"}
DATASETS = tuple(DATA_NAMES)
# The targets that the default run leaves out. Each writes to the folder of results with its name.
OPTIONAL_TARGETS = ("extensions", "seeds", "since_the_paper")

_SIMULATED = ("process", "skewed_model")
_STUDIES = ("ar_example", "monte_carlo", "robustness", "determinant", "msfe")
_APPLICATIONS = ("bivariate", "inflation_at_risk", "growth_at_risk")
_ITERATION = "monte_carlo/iteration.py"
# A table that is not listed has the lineage of its folder.
LINEAGES = {
    "ar_example": Lineage(("ar_example",), "2", "ar_example/gains.py", seeded=False),
    "monte_carlo": Lineage((*_SIMULATED, "monte_carlo"), "4", _ITERATION),
    "monte_carlo/large_samples": Lineage(("process", "monte_carlo", "large_samples"), "4", _ITERATION),
    "robustness": Lineage((*_SIMULATED, "robustness"), "5.1", "robustness/iterations.py"),
    "robustness/determinant": Lineage(("process", "determinant"), "5.1", "robustness/iterations.py"),
    "direct_annual": Lineage((*_SIMULATED, "monte_carlo"), "5.2", _ITERATION),
    "direct_annual/msfe": Lineage(("msfe",), "5.2", "robustness/msfe.py"),
    "bivariate": Lineage(("bivariate",), "6.1", "bivariate/forecasts.py", ("fred_md",)),
    "bivariate/diagnosis": Lineage(("bivariate",), "6.1", "bivariate/diagnosis.py", ("fred_md",)),
    "bivariate/widths": Lineage(("bivariate",), "6.1", "bivariate/diagnosis.py", ("fred_md",)),
    "inflation_at_risk": Lineage(
        ("inflation_at_risk",), "6.2", "inflation_at_risk/regressions.py", ("inflation",)
    ),
    "growth_at_risk": Lineage(("growth_at_risk",), "6.3", "growth_at_risk/densities.py", ("growth",)),
    "growth_at_risk/correlations": Lineage(
        ("growth_at_risk",), "6.3", "growth_at_risk/correlations.py", ("growth",)
    ),
    "data": Lineage(("data",), source="data/prepare.py", datasets=DATASETS, seeded=False),
    "extensions": Lineage((*_SIMULATED, "extensions", *_APPLICATIONS), datasets=DATASETS),
    "extensions/coverage": Lineage(("extensions",)),
    "seeds": Lineage(("seeds", *_SIMULATED, *_STUDIES, *_APPLICATIONS), datasets=DATASETS),
    "since_the_paper": Lineage(_APPLICATIONS, source="since_the_paper/gains.py", datasets=DATASETS),
}


def lineage(table: str) -> Lineage:
    """Return the lineage of a table, given by its path within the results and without its suffix."""
    return LINEAGES.get(table) or LINEAGES[table.split("/")[0]]
