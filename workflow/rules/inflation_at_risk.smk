"""Section 6.2: Inflation-at-Risk."""


include: "at_risk_helpers.smk"


rule inflation_chunk:
    input:
        observations=f"{RESULTS}/data/inflation.csv",
        predictors=PREDICTORS,
        code=code("inflation_chunk.py"),
    output:
        f"{RESULTS}/inflation_at_risk/variants/{{variant}}/chunks/{{first}}-{{stop}}.npz",
    params:
        design=lambda wildcards: inflation_design(wildcards.variant),
        seed=config["seed"],
    log:
        f"{LOGS}/inflation_at_risk/variants/{{variant}}/{{first}}-{{stop}}.log",
    benchmark:
        f"{TIMINGS}/inflation_chunk/{{variant}}-{{first}}-{{stop}}.tsv"
    wildcard_constraints:
        stop=r"\d+|latest",
    threads: chunk_workers
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/inflation_chunk.py"


rule inflation_variant:
    input:
        observations=f"{RESULTS}/data/inflation.csv",
        predictors=PREDICTORS,
        chunks=lambda wildcards: inflation_chunks(wildcards.variant),
        code=code("inflation_at_risk.py"),
    output:
        **{name: f"{RESULTS}/inflation_at_risk/variants/{{variant}}/{name}.csv" for name in (*ANNUAL_TABLES, "usage")},
    params:
        design=lambda wildcards: inflation_design(wildcards.variant),
        scoring=params_for(AnnualScoring, config["inflation_at_risk"]),
        seed=config["seed"],
    log:
        f"{LOGS}/inflation_at_risk/variants/{{variant}}.log",
    benchmark:
        f"{TIMINGS}/inflation_variant/{{variant}}.tsv"
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/inflation_at_risk.py"


rule inflation_tables:
    input:
        **annual_tables_of("inflation_at_risk", INFLATION_VARIANTS),
        code=code("join.py"),
    output:
        **{name: f"{RESULTS}/inflation_at_risk/{name}.csv" for name in ANNUAL_TABLES},
    log:
        f"{LOGS}/inflation_at_risk/tables.log",
    benchmark:
        f"{TIMINGS}/inflation_tables/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/join.py"


rule tableA1:
    input:
        predictors=PREDICTORS,
        provenance=f"{RESULTS}/data/inflation.provenance.csv",
        usage=f"{RESULTS}/inflation_at_risk/variants/baseline/usage.csv",
        code=code("predictor_table.py"),
    output:
        table=f"{RESULTS}/inflation_at_risk/tableA1_predictors.csv",
    log:
        f"{LOGS}/inflation_at_risk/tableA1.log",
    benchmark:
        f"{TIMINGS}/tableA1/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/predictor_table.py"
