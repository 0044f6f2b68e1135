from pathlib import Path

import pandas as pd

from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.closing import closing_lines, data_notes, settings_notes
from densitypaths.replication.audit.inputs import other_datasets
from densitypaths.replication.audit.report import Contents, Exhibit, Maker, render
from densitypaths.replication.audit.tally import read_rows
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    inputs, params = snakemake.input, snakemake.params
    page, root = Path(snakemake.output.page), project_folder(snakemake)
    contents = Contents(
        root,
        {claim.id: claim for claim in read_claims(inputs.claims)},
        [Exhibit(**exhibit) for exhibit in params.exhibits],
        params.further,
        {table: Maker(**maker) for table, maker in params.makers.items()},
        Path(inputs.overview),
        [Path(path) for path in inputs.since_the_paper],
    )
    other_data = other_datasets(Path(inputs.provenance), root / "reference" / "run.json")
    page.write_text(render(page.parent, contents, other_data), encoding="utf-8")

    rows = read_rows(Path(inputs.verdicts))
    notes = settings_notes(rows) + data_notes(pd.read_csv(inputs.provenance), other_data)
    summary = closing_lines(rows, pd.read_csv(inputs.verification), notes, page)
    Path(snakemake.output.summary).write_text(summary, encoding="utf-8")
