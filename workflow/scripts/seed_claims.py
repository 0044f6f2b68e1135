from pathlib import Path

from densitypaths.replication.jobs import logged
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.job_files import save_tables
from densitypaths.replication.seeds import verdicts_under

with logged(snakemake.log[0]):
    verdicts = verdicts_under(
        int(snakemake.wildcards.seed),
        snakemake.params.settings,
        read_claims(Path(snakemake.input.claims)),
        Path(snakemake.input.snakefile),
        snakemake.threads,
    )
    save_tables({"verdicts": verdicts}, snakemake.output)
