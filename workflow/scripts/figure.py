from pkgutil import resolve_name

import pandas as pd

from densitypaths.data.provenance import caveat
from densitypaths.jobs import logged
from densitypaths.plots.style import save, use_style

with logged(snakemake.log[0]):
    use_style()
    tables = [pd.read_csv(path, dtype={"lags": str}) for path in snakemake.input.tables]
    figure = resolve_name(snakemake.params.draw)(*tables, **snakemake.params.options)
    notes = [caveat(pd.read_csv(path)) for path in snakemake.input.provenance]
    if snakemake.params.changed:
        notes.insert(0, f"Not the paper's settings: {', '.join(snakemake.params.changed)}.")
    save(figure, " ".join(filter(None, notes)), snakemake.output)
