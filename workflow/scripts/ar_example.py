from densitypaths.jobs import logged, save_tables
from densitypaths.studies.ar_example import gains

with logged(snakemake.log[0]):
    save_tables({"summary": gains(**snakemake.params.settings)}, snakemake.output)
