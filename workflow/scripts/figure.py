from functools import partial
from pkgutil import resolve_name

from densitypaths.replication.running.frame import logged
from densitypaths.replication.drawing.saving import draw_figure

with logged(snakemake.log[0]):
    inputs, params = snakemake.input, snakemake.params
    draw = partial(resolve_name(params.draw), **params.options)
    draw_figure(draw, inputs.tables, inputs.provenance, params.changed, snakemake.output)
