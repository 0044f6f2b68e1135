"""Compile in advance the code that a run uses: `python tools/warm_up.py TASK`, where TASK is a function below.

Python keeps the bytecode of whatever a task imports. That is about a third of the installed files, and where
PYTHONDONTWRITEBYTECODE is set, every job would otherwise compile them again. The tasks run in parallel, so each
imports what it needs for itself.
"""

import compileall
import importlib
import io
import pkgutil
import sys

# What Snakemake imports only once it runs.
SNAKEMAKE = ["snakemake.cli", "snakemake.api", "snakemake.workflow", "snakemake.executors.local"]
SNAKEMAKE += ["dpath", "jsonschema", "nbformat", "smart_open", "yte"]
# What the package imports only inside the functions that need it.
LATE_IMPORTS = ["joblib", "scipy.stats", "seaborn"]
DEVELOPMENT = ["hatchling.build", "hypothesis.strategies", "polars", "pytest", "scoringrules", "xdist.plugin"]
DEVELOPMENT += [
    "mypy.main",
    "myst_parser.parsers.sphinx_",
    "openpyxl",
    "sphinx.builders.html",
    "sphinx.cmd.build",
    "sphinx.ext.autodoc",
    "statsmodels.api",
]
# The first would run the command. The second needs typst, which the default set-up leaves out.
NOT_IMPORTED = ["densitypaths.__main__", "densitypaths.replication.article.build"]
LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95]


def library() -> None:
    """Import the whole package, and write one table and one figure."""
    import densitypaths

    for module in pkgutil.walk_packages(densitypaths.__path__, "densitypaths."):
        if module.name not in NOT_IMPORTED:
            importlib.import_module(module.name)
    for name in LATE_IMPORTS:
        importlib.import_module(name)

    import pandas as pd

    from densitypaths.display.style import panels

    # pandas and matplotlib import more on first use, and matplotlib lists the fonts.
    table = pd.read_csv(io.StringIO("x\n1\n2"))
    table.groupby("x").size().to_csv()
    figure, axes = panels(1, 1, 1)
    axes[0, 0].plot(table["x"])
    for kind in ("png", "pdf"):
        figure.savefig(io.BytesIO(), format=kind)


def workflow() -> None:
    """Compile Snakemake and the packages that it loads."""
    for name in SNAKEMAKE:
        importlib.import_module(name)
    compileall.compile_dir(sys.modules["snakemake"].__path__[0], quiet=2)


def development() -> None:
    """Import the tools for the tests and the manual."""
    for name in DEVELOPMENT:
        importlib.import_module(name)


def regression_kernels() -> None:
    """Make numba compile and cache the regressions, by running them on a small sample."""
    import numpy as np

    from densitypaths.models.ols import direct_ols
    from densitypaths.models.quantile import direct_quantiles, lasso_qr

    rng = np.random.default_rng(0)
    x, y = rng.normal(size=(2, 40, 2))
    leads, origins = np.array([1, 2]), np.array([35, 36])
    direct_quantiles(x, y, leads, origins, 30, LEVELS)
    lasso_qr(x, y, LEVELS, np.ones((len(LEVELS), 2)))
    direct_ols(x, y, leads, origins, 30, [2])


def skewt_kernels() -> None:
    """Make numba compile and cache the fit and the evaluation of a skew-t density."""
    from densitypaths import fit_skewt

    marginals = fit_skewt(LEVELS, [[-2, -1, 0, 1, 3], [-3, -1, 0, 1, 2]])
    marginals.cdf(0.0)
    marginals.quantiles(LEVELS)


if __name__ == "__main__":
    globals()[sys.argv[1]]()
