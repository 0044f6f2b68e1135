from densitypaths.job_files import save_tables
from densitypaths.jobs import logged
from densitypaths.studies.ar_example import gains

with logged(snakemake.log[0]):
    save_tables({"summary": gains(**snakemake.params.settings)}, snakemake.output)
