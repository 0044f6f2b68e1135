"""Section 6.3: Growth-at-Risk."""


rule growth_tables:
    input:
        observations=f"{RESULTS}/data/growth.csv",
        code=code("growth_at_risk.py"),
    output:
        **{name: f"{RESULTS}/growth_at_risk/{name}.csv" for name in ANNUAL_TABLES},
    params:
        settings=without("growth_at_risk", "figure_years", "end"),
        seed=config["seed"],
    log:
        f"{LOGS}/growth_at_risk.log",
    benchmark:
        f"{TIMINGS}/growth_tables/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/growth_at_risk.py"


rule growth_correlations:
    input:
        observations=f"{RESULTS}/data/growth.csv",
        code=code("growth_correlations.py"),
    output:
        readings=f"{RESULTS}/growth_at_risk/correlations.csv",
    params:
        settings=pick("growth_at_risk", "start", "first_origin", "first_year", "quantiles", "max_dof"),
    log:
        f"{LOGS}/growth_correlations.log",
    benchmark:
        f"{TIMINGS}/growth_correlations/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/growth_correlations.py"
