"""Section 6.2: Inflation-at-Risk."""

include: "inflation_helpers.smk"

ANNUAL_TABLES = ("summary", "forecasts", "densities", "matrices", "pits")


rule inflation_variant:
    input:
        observations=f"{RESULTS}/data/inflation.csv",
        predictors=PREDICTORS,
        code=code("inflation_at_risk.py"),
    output:
        **{name: f"{RESULTS}/inflation_at_risk/variants/{{variant}}/{name}.csv" for name in (*ANNUAL_TABLES, "usage")},
    params:
        settings=inflation_settings,
        seed=config["seed"],
    log:
        f"{LOGS}/inflation_at_risk/variants/{{variant}}.log",
    benchmark:
        f"{TIMINGS}/inflation_variant/{{variant}}.tsv"
    threads: workers(2)
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/inflation_at_risk.py"


rule inflation_tables:
    input:
        **{
            name: [
                f"{RESULTS}/inflation_at_risk/variants/{variant['name']}/{name}.csv"
                for variant in config["inflation_at_risk"]["variants"]
            ]
            for name in ANNUAL_TABLES
        },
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
