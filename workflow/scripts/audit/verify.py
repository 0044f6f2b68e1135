from pathlib import Path

import pandas as pd

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.verify import account, distances, require_no_difference
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    inputs, reference = snakemake.input, project_folder(snakemake) / "reference"
    results, certificate = (
        Path(inputs.certificate).parent,
        pd.read_csv(inputs.certificate, keep_default_na=False),
    )
    departures = Departures.of_run(snakemake.params.changed, inputs.provenance, reference)
    print(account(certificate, distances(results, reference, read_claims(inputs.claims), departures)))
    print(f"The certificate is {inputs.certificate}.")
    require_no_difference(certificate)
