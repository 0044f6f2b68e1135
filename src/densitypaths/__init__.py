"""Join direct density forecasts across horizons with a copula.

The names in `__all__` are the public API, and `__init__.pyi` lists them. Whatever else a submodule holds is internal.
"""

import lazy_loader

__version__ = "0.4.0"

# Loaded on first use: a workflow job should import, and so depend on, only what it runs.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
