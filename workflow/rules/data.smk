"""The three datasets, each from the first source that has it."""


rule dataset:
    input:
        tables=[PREDICTORS, ROOT / "config" / "fred_md_groups.csv"],
        code=code("data.py"),
    output:
        observations=f"{RESULTS}/data/{{dataset}}.csv",
        provenance=f"{RESULTS}/data/{{dataset}}.provenance.csv",
    params:
        settings=data_settings,
        sources=lambda wildcards: fingerprint(wildcards.dataset),
    log:
        f"{LOGS}/data/{{dataset}}.log",
    benchmark:
        f"{TIMINGS}/dataset/{{dataset}}.tsv"
    resources:
        mem_mb=1000,
        runtime=10,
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
    resources:
        mem_mb=1000,
        runtime=10,
    conda:
        ENVIRONMENT
    script:
        "../scripts/join.py"
