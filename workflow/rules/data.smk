"""The three datasets, each from the first source that has it."""

include: "data_helpers.smk"

PREDICTORS = ROOT / "config" / "inflation_predictors.csv"

if folder := os.environ.get("DENSITYPATHS_DATA"):
    # With --directory, a relative folder still means what it meant where it was typed.
    os.environ.update(DENSITYPATHS_DATA=str(Path(workflow.workdir_init, Path(folder).expanduser())))


wildcard_constraints:
    dataset="fred_md|inflation|growth",


rule dataset:
    input:
        tables=[PREDICTORS, ROOT / "config" / "fred_md_groups.csv"],
        code=code("data.py"),
    output:
        observations=f"{RESULTS}/data/{{dataset}}.csv",
        provenance=f"{RESULTS}/data/{{dataset}}.provenance.csv",
    params:
        settings=data_settings,
        sources=lambda wildcards: state_of_sources(wildcards.dataset),
        retry_note=lambda wildcards: retry_note(wildcards.dataset),
    log:
        f"{LOGS}/data/{{dataset}}.log",
    benchmark:
        f"{TIMINGS}/dataset/{{dataset}}.tsv"
    localrule: True
    priority: 2
    conda:
        ENVIRONMENT
    script:
        "../scripts/data.py"


rule provenance:
    input:
        provenance=expand(f"{RESULTS}/data/{{dataset}}.provenance.csv", dataset=["fred_md", "inflation", "growth"]),
        code=code("join.py"),
    output:
        provenance=f"{RESULTS}/data/provenance.csv",
    log:
        f"{LOGS}/data/provenance.log",
    benchmark:
        f"{TIMINGS}/provenance/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/join.py"
