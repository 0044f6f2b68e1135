import json
from pathlib import Path

import pandas as pd

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.claims_tables import claims_tables
from densitypaths.replication.audit.tally import read_rows
from densitypaths.replication.running.files import save_tables
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    inputs, params = snakemake.input, snakemake.params
    project = project_folder(snakemake)
    reference = project / "reference"
    claims = read_claims(inputs.claims)
    tables = {name: pd.read_csv(path) for name, path in zip(params.names, inputs.tables, strict=True)}

    # The reference run's files are optional, since the first reference is made without them.
    for name in {name for claim in claims for name in claim.reference_tables}:
        if (project / f"{name}.csv").exists():
            tables[name] = pd.read_csv(project / f"{name}.csv")
    verdicts_file, seeds_file = reference / "claims.csv", reference / "seeds" / "verdicts.csv"
    reference_rows = read_rows(verdicts_file) if verdicts_file.exists() else []
    seeds = pd.read_csv(seeds_file) if seeds_file.exists() else None

    departures = Departures.of_run(params.changed, inputs.provenance, reference)
    outputs = claims_tables(claims, tables, departures, reference_rows, seeds)
    caveats = outputs.pop("caveats").groupby("id", sort=False)["caveat"].agg(list).to_dict()
    Path(snakemake.output.caveats).write_text(json.dumps(caveats, indent=1), encoding="utf-8")
    save_tables(outputs, snakemake.output)
