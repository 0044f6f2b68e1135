from pathlib import Path

from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.seeds import verdicts_under
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job

with job(snakemake):
    seed, claims = int(snakemake.wildcards.seed), read_claims(snakemake.input.claims)
    snakefile = Path(snakemake.input.snakefile)
    verdicts = verdicts_under(seed, snakemake.params.settings, claims, snakefile, snakemake.threads)
    save_tables({"verdicts": verdicts}, snakemake.output)
