"""Find the verdicts that depend on the random seed. The default run leaves this out."""

OTHER_SEEDS = [seed for seed in SETTINGS.seeds if seed != SETTINGS.seed]
ALL_CODE = sorted([*ROOT.glob("src/**/*.py"), *ROOT.glob("workflow/scripts/**/*.py"), *ROOT.glob("workflow/rules/*")])


rule seed_claims:
    """Judge the claims under another seed, in a separate run that makes only the tables that they read."""
    input:
        verdicts=f"{RESULTS}/claims.csv",
        provenance=rules.provenance.output.provenance,
        claims=project_file(CLAIMS_FILE),
        snakefile=project_file(ROOT / "Snakefile"),
        code=code("seeds/seed_claims.py", CLAIMS_FILE, *ALL_CODE),
    output:
        verdicts=f"{RESULTS}/seeds/claims_{{seed,\\d+}}.csv",
    params:
        settings={key: value for key, value in config.items() if key != "seeds"},
    log:
        f"{LOGS}/seeds/{{seed}}.log",
    threads: workers(share=1 / max(len(OTHER_SEEDS), 1))
    resources:
        runtime=60,
    conda:
        ENVIRONMENT
    script:
        "../scripts/seeds/seed_claims.py"


rule seeds:
    """Collect each claim's verdict under each seed."""
    input:
        verdicts=[f"{RESULTS}/claims.csv", *expand(rules.seed_claims.output.verdicts, seed=OTHER_SEEDS)],
        code=code("seeds/seeds.py"),
    output:
        verdicts=f"{RESULTS}/seeds/verdicts.csv",
    params:
        seeds=[SETTINGS.seed, *OTHER_SEEDS],
    log:
        f"{LOGS}/seeds/seeds.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/seeds/seeds.py"
