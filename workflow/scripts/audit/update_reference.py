from pathlib import Path

from densitypaths.replication.audit.record import run_record
from densitypaths.replication.audit.reference import replace_reference, require_the_papers_settings
from densitypaths.replication.running.frame import job, project_folder

with job(snakemake):
    inputs, params = snakemake.input, snakemake.params
    require_the_papers_settings(params.changed)
    project, results = project_folder(snakemake), Path(inputs.record).parent
    # Made anew: the run's own record may be older than the extensions, and than the last commit.
    record = run_record(params.settings, Path(inputs.provenance), results / "logs", project)
    tables, figures = ([Path(path) for path in paths] for paths in (inputs.tables, inputs.figures))
    replace_reference(results, tables, figures, record, project / "README.md")
