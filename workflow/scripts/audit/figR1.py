from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.overview import overview
from densitypaths.replication.drawing.saving import figure_job, read_table

with figure_job(snakemake) as save:
    save(overview(read_table(snakemake.input.verdicts), read_claims(snakemake.input.claims)))
