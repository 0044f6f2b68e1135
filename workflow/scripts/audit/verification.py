from pathlib import Path

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.verify import verification_table
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    inputs, reference = snakemake.input, project_folder(snakemake) / "reference"
    results = Path(snakemake.output.certificate).parent
    departures = Departures.of_run(snakemake.params.changed, inputs.provenance, reference)
    tables = [Path(path).relative_to(results).as_posix() for path in inputs.tables]
    claims = read_claims(inputs.claims)
    verification = verification_table(tables, results, reference, claims, departures, snakemake.threads)
    save_tables({"certificate": verification}, snakemake.output)
