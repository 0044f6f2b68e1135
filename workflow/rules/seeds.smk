"""Which verdicts hang on the seed? `all` does not include this target."""

OTHER_SEEDS = [seed for seed in SETTINGS.seeds if seed != SETTINGS.seed]


rule seed_claims:
    """A run of its own under another seed, as far as the tables that the claims read."""
    input:
        # Whatever makes the main run's verdicts stale makes these stale too.
        verdicts=f"{RESULTS}/claims.csv",
        claims=CLAIMS_FILE,
        snakefile=ROOT / "Snakefile",
        code=code("seed_claims.py"),
    output:
        verdicts=f"{RESULTS}/seeds/claims_{{seed,\\d+}}.csv",
    params:
        settings={key: value for key, value in config.items() if key != "seeds"},
    log:
        f"{LOGS}/seeds/{{seed}}.log",
    benchmark:
        f"{TIMINGS}/seed_claims/{{seed}}.tsv"
    threads: workers(len(OTHER_SEEDS))
    resources:
        runtime=60,
    conda:
        ENVIRONMENT
    script:
        "../scripts/seed_claims.py"


rule seeds:
    input:
        verdicts=[f"{RESULTS}/claims.csv", *(f"{RESULTS}/seeds/claims_{seed}.csv" for seed in OTHER_SEEDS)],
        code=code("seeds.py"),
    output:
        verdicts=f"{RESULTS}/seeds/verdicts.csv",
    params:
        seeds=[SETTINGS.seed, *OTHER_SEEDS],
    log:
        f"{LOGS}/seeds/verdicts.log",
    benchmark:
        f"{TIMINGS}/seeds/job.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/seeds.py"
