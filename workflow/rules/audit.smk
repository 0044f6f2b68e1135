"""For a reviewer: verdicts, the record of the run, the report, and the check against reference/."""

CLAIM_TABLES = sorted({claim["table"] for claim in CLAIMS.values()})
FURTHER_TABLES = {
    "Table A1: the inflation predictors": "inflation_at_risk/tableA1_predictors",
    "The MSFE formulas beside simulation": "direct_annual/msfe",
    "Rejections against the optimal forecast, with large estimation samples": "monte_carlo/large_samples",
    "Why FRED-MD gains and rejections fall short": "bivariate/diagnosis",
    "Growth-at-Risk correlations under other readings": "growth_at_risk/correlations",
    "Data provenance": "data/provenance",
}
REFERENCE_TABLES = [
    f"{RESULTS}/{name}.csv"
    for name in sorted(
        {*CLAIM_TABLES, *FURTHER_TABLES.values(), "claims", "bivariate/intervals", "growth_at_risk/pits"}
        # Too long to read, or about files and not results.
        - {"robustness/determinant", "data/provenance", "inflation_at_risk/tableA1_predictors"}
    )
]
EXHIBITS = [
    spec | {"rule": stem[:5], "png": f"{FIGURES}/{stem}.png", "caption": CAPTIONS[stem[:5]]}
    for stem, spec in FIGURE_TABLE.items()
]


rule claims:
    input:
        claims=CLAIMS_FILE,
        tables=[f"{RESULTS}/{name}.csv" for name in CLAIM_TABLES],
        code=code("claims.py"),
    output:
        claims=report(f"{RESULTS}/claims.csv", caption="../report/claims.rst", category="claims"),
    params:
        names=CLAIM_TABLES,
    log:
        f"{LOGS}/claims.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/claims.py"


rule record:
    input:
        *GROUPS.values(),
        REFERENCE_TABLES,
        provenance=rules.provenance.output[0],
        code=code("record.py"),
    output:
        f"{RESULTS}/run.json",
    params:
        settings=config,
    log:
        f"{LOGS}/record.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/record.py"


rule html_report:
    input:
        rules.record.output,
        templates=TEMPLATES,
        code=code("report.py"),
    output:
        f"{RESULTS}/report.html",
    params:
        exhibits=EXHIBITS,
        further=FURTHER_TABLES,
    log:
        f"{LOGS}/report.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/report.py"


rule verify:
    input:
        record=rules.record.output[0],
        # Brought up to date if they have been run, and left out otherwise.
        extensions=[path for path in rules.extension_tables.output if Path(path).exists()],
        reference=REFERENCE_RECORD,
        code=code("verify.py"),
    log:
        f"{LOGS}/verify.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/verify.py"


rule update_reference:
    input:
        record=rules.record.output[0],
        provenance=rules.provenance.output[0],
        tables=[*REFERENCE_TABLES, *rules.extension_tables.output],
        figures=[*(exhibit["png"] for exhibit in EXHIBITS), rules.figE1.output.png],
        readme=ROOT / "README.md",
        code=code("update_reference.py"),
    params:
        settings=config,
        changed=[key for key in PAPER if config[key] != PAPER[key] and key not in ("threads", "output_dir")],
    log:
        f"{LOGS}/update_reference.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/update_reference.py"
