"""Section 6.3: Growth-at-Risk."""

from densitypaths.replication.growth_at_risk.settings import GrowthDesign


rule growth_variant:
    input:
        observations=f"{RESULTS}/data/growth.csv",
        code=code("growth_at_risk.py"),
    output:
        **{name: f"{RESULTS}/growth_at_risk/variants/{{variant}}/{name}.csv" for name in ANNUAL_TABLES},
    params:
        design=params_for(GrowthDesign, config["growth_at_risk"]),
        scoring=params_for(AnnualScoring, config["growth_at_risk"]),
        seed=config["seed"],
    log:
        f"{LOGS}/growth_at_risk/variants/{{variant}}.log",
    benchmark:
        f"{TIMINGS}/growth_variant/{{variant}}.tsv"
    wildcard_constraints:
        variant="|".join(SETTINGS.growth_at_risk.variants),
    conda:
        ENVIRONMENT
    script:
        "../scripts/growth_at_risk.py"


rule growth_tables:
    input:
        **annual_tables_of("growth_at_risk", SETTINGS.growth_at_risk.variants),
        code=code("join.py"),
    output:
        **{name: f"{RESULTS}/growth_at_risk/{name}.csv" for name in ANNUAL_TABLES},
    log:
        f"{LOGS}/growth_at_risk/tables.log",
    benchmark:
        f"{TIMINGS}/growth_tables/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/join.py"


rule growth_correlations:
    input:
        observations=f"{RESULTS}/data/growth.csv",
        code=code("growth_correlations.py"),
    output:
        readings=f"{RESULTS}/growth_at_risk/correlations.csv",
    params:
        design=params_for(GrowthDesign, config["growth_at_risk"]),
        first_year=config["growth_at_risk"]["first_year"],
    log:
        f"{LOGS}/growth_at_risk/correlations.log",
    benchmark:
        f"{TIMINGS}/growth_correlations/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/growth_correlations.py"
