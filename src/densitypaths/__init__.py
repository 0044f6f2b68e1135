"""Join direct density forecasts across horizons with a copula.

The names in `__all__` are the public API. Submodules are internal.
"""

from importlib import import_module
from typing import Any

# Loaded on first use: a workflow job should import, and so depend on, only what it runs.
_HOMES = {
    "DensityPathsError": "errors",
    "DensityPathsWarning": "errors",
    "DependenceWarning": "errors",
    "InputError": "errors",
    "read_history": "forecaster.reading",
    "transform": "forecaster.transformation",
    "evaluate": "forecaster.backtest",
    "write_results": "forecaster.results",
    "Draws": "marginals.draws",
    "Histogram": "marginals.histogram",
    "Marginals": "marginals.base",
    "Normal": "marginals.normal",
    "QuantileGrid": "marginals.quantile_grid",
    "SkewT": "marginals.skewt",
    "TwoPieceNormal": "marginals.two_piece",
    "fit_copula": "dependence.estimators",
    "fit_skewt": "marginals.skewt_fit",
    "independent_scores": "dependence.copula",
    "joint_paths": "dependence.copula",
    "spearman": "dependence.spearman",
    "average_growth_weights": "targets",
    "crps": "evaluation.scores",
    "quantile_score": "evaluation.scores",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
