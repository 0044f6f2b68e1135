"""The three datasets of section 6, each from the first source that has it."""

from densitypaths.replication.audit.lineage import DATASETS
from densitypaths.replication.data.fingerprint import fingerprint

if folder := os.environ.get("DENSITYPATHS_DATA"):
    # With --directory, a relative folder still means what it meant where it was typed.
    os.environ.update(DENSITYPATHS_DATA=str(Path(workflow.workdir_init, Path(folder).expanduser())))

# Changes with the allowed sources, with the content of the local files, and after a temporary failure of a download.
SOURCE_FINGERPRINTS = {
    name: fingerprint(name, ROOT / "config", Path(RESULTS, "data", f"{name}.retry.json")) for name in DATASETS
}


rule dataset:
    """One application's observations, and where each series came from."""
    input:
        code=code("data/dataset.py"),
    output:
        observations=f"{RESULTS}/data/{{dataset}}.csv",
        provenance=f"{RESULTS}/data/{{dataset}}.provenance.csv",
    params:
        settings=dataset_settings,
        sources=lambda wildcards: SOURCE_FINGERPRINTS[wildcards.dataset],
    log:
        f"{LOGS}/data/{{dataset}}.log",
    wildcard_constraints:
        dataset="|".join(DATASETS),
    localrule: True
    priority: 4
    conda:
        ENVIRONMENT
    script:
        "../scripts/data/dataset.py"


rule provenance:
    """Where all the series came from."""
    input:
        parts=expand(rules.dataset.output.provenance, dataset=DATASETS),
        code=code("data/provenance.py"),
    output:
        provenance=f"{RESULTS}/data/provenance.csv",
    log:
        f"{LOGS}/data/provenance.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/data/provenance.py"
