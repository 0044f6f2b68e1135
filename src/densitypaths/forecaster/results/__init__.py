"""The tables, figures and pages that hold a result."""

from densitypaths.forecaster.results.writing import write_results

__all__ = ["write_results"]
