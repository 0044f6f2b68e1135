from pathlib import Path

from densitypaths.replication.running.frame import logged
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.seeds import verdicts_under
from densitypaths.replication.running.files import save_tables

with logged(snakemake.log[0]):
    verdicts = verdicts_under(
        int(snakemake.wildcards.seed),
        snakemake.params.settings,
        read_claims(Path(snakemake.input.claims)),
        Path(snakemake.input.snakefile),
        snakemake.threads,
    )
    save_tables({"verdicts": verdicts}, snakemake.output)
