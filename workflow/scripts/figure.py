import gc
from functools import partial
from pkgutil import resolve_name

from densitypaths.replication.jobs import logged

gc.disable()  # the job is short and leaves little garbage, so looking for it only costs time

with logged(snakemake.log[0]):
    from densitypaths.replication.drawing import draw_figure

    inputs, params = snakemake.input, snakemake.params
    draw = partial(resolve_name(params.draw), **params.options)
    draw_figure(draw, inputs.tables, inputs.provenance, params.changed, snakemake.output)
