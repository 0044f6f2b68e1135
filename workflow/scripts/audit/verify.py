from pathlib import Path

import pandas as pd

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.verify import (
    distances_from_reference,
    format_verification,
    require_no_difference,
)
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    inputs, reference = snakemake.input, project_folder(snakemake) / "reference"
    results = Path(inputs.certificate).parent
    verification = pd.read_csv(inputs.certificate, keep_default_na=False)
    departures = Departures.of_run(snakemake.params.changed, inputs.provenance, reference)
    distances = distances_from_reference(results, reference, read_claims(inputs.claims), departures)
    print(format_verification(verification, distances))
    print(f"The certificate is {inputs.certificate}.")
    require_no_difference(verification)
