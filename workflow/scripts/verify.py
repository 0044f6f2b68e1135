from pathlib import Path

from densitypaths.replication.running.frame import DensityPathsError, logged
from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.inputs import other_datasets
from densitypaths.replication.audit.verify import DIFFERS, account, distances, verify

with logged(snakemake.log[0]):
    inputs, params = snakemake.input, snakemake.params
    results, reference = Path(inputs.record).parent, Path(inputs.reference).parent
    claims = read_claims(inputs.claims)
    departures = Departures(params.changed, other_datasets(Path(inputs.provenance), Path(inputs.reference)))
    outcomes = verify(results, reference, claims, departures)
    further = [f"{name}.csv" for name in params.tables if not (reference / f"{name}.csv").exists()]
    print(account(outcomes, distances(results, reference, claims, departures), further))
    if different := [outcome.table for outcome in outcomes if outcome.status == DIFFERS]:
        raise DensityPathsError(f"This run differs from the reference in {', '.join(different)}.")
