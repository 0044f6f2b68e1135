"""Section 6.1: pairs of FRED-MD series."""


include: "bivariate_helpers.smk"


rule bivariate_chunk:
    input:
        observations=f"{RESULTS}/data/fred_md.csv",
        provenance=f"{RESULTS}/data/fred_md.provenance.csv",
        code=code("bivariate_chunk.py"),
    output:
        f"{RESULTS}/bivariate/variants/{{variant}}/chunks/{{first}}-{{stop}}.npz",
    params:
        design=lambda wildcards: pair_design(wildcards.variant),
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/{{variant}}/{{first}}-{{stop}}.log",
    benchmark:
        f"{TIMINGS}/bivariate_chunk/{{variant}}-{{first}}-{{stop}}.tsv"
    threads: chunk_workers
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate_chunk.py"


rule bivariate_variant:
    input:
        chunks=lambda wildcards: pair_chunks(wildcards.variant),
        code=code("bivariate_variant.py"),
    output:
        systems=f"{RESULTS}/bivariate/variants/{{variant}}/systems.csv",
    params:
        fixed_lags=config["bivariate"]["fixed_lags"],
        width=lambda wildcards: PAIR_VARIANTS[wildcards.variant].width,
    log:
        f"{LOGS}/bivariate/{{variant}}/systems.log",
    benchmark:
        f"{TIMINGS}/bivariate_variant/{{variant}}.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate_variant.py"


rule bivariate_variant_summary:
    input:
        chunks=lambda wildcards: pair_chunks(wildcards.variant),
        code=code("bivariate_summary.py"),
    output:
        summary=f"{RESULTS}/bivariate/variants/{{variant}}/summary.csv",
        intervals=f"{RESULTS}/bivariate/variants/{{variant}}/intervals.csv",
    params:
        fixed_lags=config["bivariate"]["fixed_lags"],
        width=lambda wildcards: PAIR_VARIANTS[wildcards.variant].width,
        resamples=config["bivariate"]["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/{{variant}}/summary.log",
    benchmark:
        f"{TIMINGS}/bivariate_variant_summary/{{variant}}.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate_summary.py"


rule bivariate_systems:
    input:
        systems=of_pair_variants("systems"),
        code=code("join.py"),
    output:
        systems=f"{RESULTS}/bivariate/systems.csv",
    log:
        f"{LOGS}/bivariate/systems.log",
    benchmark:
        f"{TIMINGS}/bivariate_systems/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/join.py"


rule bivariate_summary:
    input:
        summary=of_pair_variants("summary"),
        intervals=of_pair_variants("intervals"),
        made_with_it=rules.bivariate_systems.output,
        code=code("join.py"),
    output:
        summary=f"{RESULTS}/bivariate/summary.csv",
        intervals=f"{RESULTS}/bivariate/intervals.csv",
    log:
        f"{LOGS}/bivariate/summary.log",
    benchmark:
        f"{TIMINGS}/bivariate_summary/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/join.py"


rule bivariate_diagnosis:
    input:
        chunks=pair_chunks("baseline"),
        made_with_it=rules.bivariate_summary.output.intervals,
        provenance=f"{RESULTS}/data/fred_md.provenance.csv",
        code=code("bivariate_diagnosis.py"),
    output:
        diagnosis=f"{RESULTS}/bivariate/diagnosis.csv",
        widths=f"{RESULTS}/bivariate/widths.csv",
    params:
        fixed_lags=config["bivariate"]["fixed_lags"],
        width=PAIR_VARIANTS["baseline"].width,
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/diagnosis.log",
    benchmark:
        f"{TIMINGS}/bivariate_diagnosis/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate_diagnosis.py"
