from densitypaths.replication.running.frame import logged
from densitypaths.replication.monte_carlo.tables import summarise
from densitypaths.replication.running.files import join_chunks, save_tables

with logged(snakemake.log[0]):
    params, chunks = snakemake.params, snakemake.input.chunks
    size = len(chunks) // len(params.designs)
    designs = (
        (labels, join_chunks(chunks[i * size : (i + 1) * size])) for i, labels in enumerate(params.designs)
    )
    tables = summarise(designs, params.resamples, params.seed)
    save_tables({name: tables[name] for name, _ in snakemake.output.items()}, snakemake.output)
