"""Section 6.1: pairs of FRED-MD series."""


rule bivariate_systems:
    input:
        observations=f"{RESULTS}/data/fred_md.csv",
        provenance=f"{RESULTS}/data/fred_md.provenance.csv",
        code=code("bivariate.py"),
    output:
        systems=f"{RESULTS}/bivariate/systems.csv",
    params:
        settings=without("bivariate", "resamples", "end"),
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/systems.log",
    benchmark:
        f"{TIMINGS}/bivariate_systems/job.tsv"
    threads: workers(2)
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate.py"


rule bivariate_summary:
    input:
        systems=f"{RESULTS}/bivariate/systems.csv",
        code=code("bivariate_summary.py"),
    output:
        summary=f"{RESULTS}/bivariate/summary.csv",
    params:
        resamples=config["bivariate"]["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/summary.log",
    benchmark:
        f"{TIMINGS}/bivariate_summary/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate_summary.py"


rule bivariate_diagnosis:
    input:
        observations=f"{RESULTS}/data/fred_md.csv",
        provenance=f"{RESULTS}/data/fred_md.provenance.csv",
        code=code("bivariate_diagnosis.py"),
    output:
        diagnosis=f"{RESULTS}/bivariate/diagnosis.csv",
        intervals=f"{RESULTS}/bivariate/intervals.csv",
    params:
        settings=without("bivariate", "resamples", "end"),
        resamples=config["bivariate"]["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/diagnosis.log",
    benchmark:
        f"{TIMINGS}/bivariate_diagnosis/job.tsv"
    threads: workers(2)
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate_diagnosis.py"
