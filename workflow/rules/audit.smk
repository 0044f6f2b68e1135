"""For a reviewer: verdicts, the record of the run, the report, and the check against reference/."""

from densitypaths.replication.audit.changes import omitted_entries

include: "audit_helpers.smk"

# A table whose name extends that of a claim's table is a variant of it.
VARIANT_TABLES = ["monte_carlo/calibration_on_r", "direct_annual/calibration_on_r"]
CLAIM_TABLES = [*dict.fromkeys(claim.table for claim in CLAIMS.values()), *VARIANT_TABLES]
FURTHER_TABLES = {
    "Table A1: the inflation predictors": "inflation_at_risk/tableA1_predictors",
    "The MSFE formulas beside simulation": "direct_annual/msfe",
    "Rejections against the optimal forecast, with large estimation samples": "monte_carlo/large_samples",
    "Why FRED-MD gains and rejections fall short": "bivariate/diagnosis",
    "FRED-MD gains and rejections against the marginals' width": "bivariate/widths",
    "Growth-at-Risk correlations under other readings": "growth_at_risk/correlations",
    "Data provenance": "data/provenance",
}
REFERENCE_NAMES = sorted(
    {*CLAIM_TABLES, *FURTHER_TABLES.values(), "claims", "claims_by_variant", "bivariate/intervals", "growth_at_risk/pits"}
    # Too long to read, or about files and not results.
    - {"robustness/determinant", "data/provenance", "inflation_at_risk/tableA1_predictors"}
)
REFERENCE_TABLES = [f"{RESULTS}/{name}.csv" for name in REFERENCE_NAMES]
EXHIBITS = [exhibit(stem, spec) for stem, spec in FIGURE_TABLE.items()]
REPORT_TABLES = [*CLAIM_TABLES, *(table for one in EXHIBITS for table in one["tables"]), *FURTHER_TABLES.values()]

# The two keys left out move no number.
CHANGED = changed_settings(config, PAPER, [key for key in config if key not in ("threads", "output_dir")], None)
CHANGED_OR_OMITTED = CHANGED + omitted_entries(config, PAPER)
SEEDS_IF_RUN = existing(f"{RESULTS}/seeds/verdicts.csv")


rule claims:
    input:
        claims=CLAIMS_FILE,
        tables=[f"{RESULTS}/{name}.csv" for name in CLAIM_TABLES],
        provenance=rules.provenance.output[0],
        reference=existing(REFERENCE_RECORD, REFERENCE_RECORD.with_name("claims.csv")),
        code=code("claims.py"),
    output:
        claims=report(f"{RESULTS}/claims.csv", caption="../report/claims.rst", category="claims"),
        by_variant=f"{RESULTS}/claims_by_variant.csv",
    params:
        names=CLAIM_TABLES,
        changed=CHANGED,
        reference=lambda wildcards, input: str(Path(input.claims).parents[1] / "reference"),
    log:
        f"{LOGS}/claims.log",
    benchmark:
        f"{TIMINGS}/claims/job.tsv"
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
    benchmark:
        f"{TIMINGS}/record/job.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/record.py"


rule html_report:
    input:
        record=rules.record.output[0],
        claims=CLAIMS_FILE,
        verdicts=rules.claims.output.claims,
        tables=[f"{RESULTS}/{name}.csv" for name in dict.fromkeys(REPORT_TABLES)],
        provenance=rules.provenance.output[0],
        variants=ROOT / "workflow" / "report" / "variants.yaml",
        templates=TEMPLATES,
        code=code("report.py"),
    output:
        page=f"{RESULTS}/report.html",
        summary=f"{RESULTS}/summary.txt",
    params:
        root=lambda wildcards, input: str(Path(input.claims).parents[1]),
        exhibits=EXHIBITS,
        further=FURTHER_TABLES,
        makers={name: maker(name) for name in REPORT_TABLES},
    log:
        f"{LOGS}/report.log",
    benchmark:
        f"{TIMINGS}/html_report/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/report.py"


# The last two rules have no benchmark: Snakemake would take its file for their output, and not run them again.
rule verify:
    input:
        record=rules.record.output[0],
        claims=CLAIMS_FILE,
        provenance=rules.provenance.output[0],
        # Brought up to date if they have been run, and left out otherwise.
        targets_apart=[*existing(*rules.extension_tables.output), *SEEDS_IF_RUN],
        reference=REFERENCE_RECORD,
        code=code("verify.py"),
    params:
        changed=CHANGED_OR_OMITTED,
        tables=REFERENCE_NAMES,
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
        tables=[*REFERENCE_TABLES, *rules.extension_tables.output, *SEEDS_IF_RUN],
        figures=[*(one["png"] for one in EXHIBITS), rules.figE1.output.png],
        readme=ROOT / "README.md",
        code=code("update_reference.py"),
    params:
        settings=config,
        changed=CHANGED_OR_OMITTED,
    log:
        f"{LOGS}/update_reference.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/update_reference.py"
