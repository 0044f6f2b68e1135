from pathlib import Path

import pandas as pd

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.closing import closing_lines, data_notes, settings_notes
from densitypaths.replication.audit.report import Contents, Exhibit, render
from densitypaths.replication.audit.tally import read_rows
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    inputs, params = snakemake.input, snakemake.params
    page, project = Path(snakemake.output.page), project_folder(snakemake)
    claims = read_claims(inputs.claims)
    departures = Departures.of_run(params.changed, inputs.provenance, project / "reference")
    contents = Contents(
        root=project,
        claims={claim.id: claim for claim in claims},
        exhibits=[Exhibit(**exhibit) for exhibit in params.exhibits],
        tables=params.tables,
        overview=Path(inputs.overview),
        since_the_paper=[Path(path) for path in inputs.since_the_paper],
    )
    page.write_text(render(page.parent, contents, departures), encoding="utf-8")

    provenance = pd.read_csv(inputs.provenance)
    notes = settings_notes(claims, departures) + data_notes(provenance, departures.datasets)
    summary = closing_lines(read_rows(Path(inputs.verdicts)), pd.read_csv(inputs.verification), notes, page)
    Path(snakemake.output.summary).write_text(summary, encoding="utf-8")
