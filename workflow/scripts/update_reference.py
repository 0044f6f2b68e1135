import re
import shutil
from pathlib import Path

import pandas as pd

from densitypaths.replication.audit.claims import tally
from densitypaths.replication.audit.record import run_record
from densitypaths.replication.jobs import DensityPathsError, logged

with logged(snakemake.log[0]):
    if snakemake.params.changed:
        raise DensityPathsError(f"The reference needs the paper's settings, not {snakemake.params.changed}.")
    readme, results = Path(snakemake.input.readme), Path(snakemake.input.record).parent
    reference = readme.parent / "reference"
    # Made anew: the run's own record may be older than the extensions, and than the last commit.
    provenance = pd.read_csv(snakemake.input.provenance)
    record = run_record(snakemake.params.settings, provenance, results / "timings", readme.parent)
    shutil.rmtree(reference, ignore_errors=True)
    targets = {path: Path(path).relative_to(results) for path in snakemake.input.tables}
    targets |= {path: Path("figures", Path(path).name) for path in snakemake.input.figures}
    for path, name in targets.items():
        (reference / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, reference / name)
    (reference / "run.json").write_text(record, encoding="utf-8")
    line = tally(pd.read_csv(results / "claims.csv"))
    readme.write_text(
        re.sub(r"Of \d+ claims:[^.]*\.", line, readme.read_text(encoding="utf-8")), encoding="utf-8"
    )
