from densitypaths.replication.running.frame import logged
from densitypaths.replication.running.files import join_files

with logged(snakemake.log[0]):
    for name, target in snakemake.output.items():
        join_files(snakemake.input[name], target)
