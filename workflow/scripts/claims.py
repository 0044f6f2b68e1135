from pathlib import Path

import pandas as pd
import yaml

from densitypaths.replication.audit.claims import judge_all
from densitypaths.replication.job_files import save_tables
from densitypaths.replication.jobs import logged

with logged(snakemake.log[0]):
    claims = yaml.safe_load(Path(snakemake.input.claims).read_text(encoding="utf-8"))
    tables = {
        name: pd.read_csv(path)
        for name, path in zip(snakemake.params.names, snakemake.input.tables, strict=True)
    }
    save_tables({"claims": judge_all(claims, tables)}, snakemake.output)
