from densitypaths.replication.jobs import logged
from densitypaths.replication.joining import join_files

with logged(snakemake.log[0]):
    for name, target in snakemake.output.items():
        join_files(snakemake.input[name], target)
