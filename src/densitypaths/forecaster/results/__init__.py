"""The tables, figures and pages that hold a result."""

from densitypaths.forecaster.results.tables import write_results

__all__ = ["write_results"]
