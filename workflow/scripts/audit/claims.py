from pathlib import Path

import pandas as pd

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.claims_tables import claims_tables
from densitypaths.replication.audit.inputs import other_datasets
from densitypaths.replication.audit.tally import read_rows
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    inputs, params = snakemake.input, snakemake.params
    tables = {name: pd.read_csv(path) for name, path in zip(params.names, inputs.tables, strict=True)}
    reference = project_folder(snakemake) / "reference"
    departures = Departures(params.changed, other_datasets(Path(inputs.provenance), reference / "run.json"))
    recorded = read_rows(reference / "claims.csv") if (reference / "claims.csv").exists() else []
    seeds = pd.read_csv(path) if (path := reference / "seeds" / "verdicts.csv").exists() else None
    made = claims_tables(read_claims(inputs.claims), tables, departures, recorded, seeds)
    save_tables(made, snakemake.output)
