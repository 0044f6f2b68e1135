"""For a reviewer: the verdicts on the paper's claims, the check against reference/, and the report."""

from densitypaths.replication.audit.changes import omitted_entries

PAPERS_FIGURES = [
    *(rules.fig01, rules.fig02, rules.fig03, rules.fig04, rules.fig05, rules.fig06, rules.fig07, rules.fig08),
    *(rules.fig09, rules.fig10, rules.fig11, rules.fig12, rules.fig13, rules.figA1, rules.figA2),
]
ALL_FIGURES = [*PAPERS_FIGURES, rules.figV1, rules.figV2, rules.figV3, rules.figV4]
EXHIBITS = [exhibit(figure) for figure in ALL_FIGURES]

STUDY_TABLES = [
    *rules.ar_example_gains.output,
    *(*rules.monte_carlo_tables.output, *rules.large_sample_table.output),
    *(*rules.grid_table.output, *rules.determinant_table.output, *rules.msfe.output),
    *(*rules.bivariate_baseline.output, *rules.bivariate_summary.output, *rules.bivariate_diagnosis.output),
    *(*rules.inflation_variant.output, *rules.inflation_tables.output, *rules.tableA1.output),
    *(*rules.growth_baseline.output, *rules.growth_tables.output, *rules.growth_correlations.output),
]
DEFAULT_TABLES = [*STUDY_TABLES, f"{RESULTS}/claims.csv", f"{RESULTS}/claims_by_variant.csv"]
EXTENSION_TABLES = [*rules.extension_tables.output, *rules.extension_coverage.output]
SEEDS_AND_LATER_YEARS = [*rules.seeds.output, *rules.since_the_paper_tables.output]
SINCE_THE_PAPER = [rules.since_the_paper_tables.output.summary, picture(rules.figS1)]
REFERENCE_FILES = sorted([*REFERENCE.glob("run.json"), *REFERENCE.rglob("*.csv")])

# A table whose name extends that of a claim's table is a variant of it.
VARIANT_TABLES = ["monte_carlo/calibration_on_r", "direct_annual/calibration_on_r"]
CLAIM_TABLES = [*dict.fromkeys(table for claim in CLAIMS.values() for table in claim.tables), *VARIANT_TABLES]
FURTHER_TABLES = {
    "Table A1: the inflation predictors": "inflation_at_risk/tableA1_predictors",
    "The MSFE formulas beside simulation": "direct_annual/msfe",
    "Rejections against the optimal forecast, with large estimation samples": "monte_carlo/large_samples",
    "Why FRED-MD gains and rejections fall short": "bivariate/diagnosis",
    "FRED-MD gains and rejections against the marginals' width": "bivariate/widths",
    "Growth-at-Risk correlations under other readings": "growth_at_risk/correlations",
    "Data provenance": "data/provenance",
}
REPORT_TABLES = [*CLAIM_TABLES, *(table for one in EXHIBITS for table in one["tables"]), *FURTHER_TABLES.values()]

# The two keys left out move no number.
CHANGED = changed_settings(config, PAPER, [key for key in config if key not in ("threads", "output_dir")], None)
CHANGED_OR_OMITTED = CHANGED + omitted_entries(config, PAPER)


rule claims:
    """Each claim of the paper beside our number, with its verdict."""
    input:
        claims=project_file(CLAIMS_FILE),
        tables=[f"{RESULTS}/{name}.csv" for name in CLAIM_TABLES],
        provenance=rules.provenance.output.provenance,
        code=code("audit/claims.py", CLAIMS_FILE, *REFERENCE_FILES),
    output:
        claims=report(f"{RESULTS}/claims.csv", caption="../report/claims.rst", category="claims"),
        by_variant=f"{RESULTS}/claims_by_variant.csv",
    params:
        names=CLAIM_TABLES,
        changed=CHANGED,
    log:
        f"{LOGS}/audit/claims.log",
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit/claims.py"


rule figR1:
    """Not in the paper: its values beside ours."""
    input:
        verdicts=rules.claims.output.claims,
        claims=project_file(CLAIMS_FILE),
        code=code("audit/figR1.py", CLAIMS_FILE),
    output:
        figure("figR1_overview", "claims"),
    params:
        caption=CAPTIONS["figR1"],
    log:
        f"{LOGS}/audit/figR1.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit/figR1.py"


rule verification:
    """The certificate: how each table of this run compares with the reference's."""
    input:
        tables=tables_to_verify,
        claims=project_file(CLAIMS_FILE),
        provenance=rules.provenance.output.provenance,
        code=code("audit/verification.py", CLAIMS_FILE, *REFERENCE_FILES),
    output:
        certificate=f"{RESULTS}/verification.csv",
    params:
        changed=CHANGED_OR_OMITTED,
        # Taken anew when the job starts, so that a table that is replaced later is noticed whatever its date.
        checksums=lambda wildcards: [checksum(table) for table in tables_to_verify(wildcards)],
    log:
        f"{LOGS}/audit/verification.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit/verification.py"


rule record:
    """What the run was made from, and what it cost."""
    input:
        [figure.output for figure in [*ALL_FIGURES, rules.figR1]],
        DEFAULT_TABLES,
        provenance=rules.provenance.output.provenance,
        code=code("audit/record.py"),
    output:
        record=f"{RESULTS}/run.json",
    params:
        settings=config,
    log:
        f"{LOGS}/audit/record.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit/record.py"


rule html_report:
    """The page that sets each figure beside its claims, and the lines with which a run ends."""
    input:
        record=rules.record.output.record,
        claims=project_file(CLAIMS_FILE),
        verdicts=rules.claims.output.claims,
        verification=rules.verification.output.certificate,
        overview=picture(rules.figR1),
        # Once the report shows the years since the paper, it keeps them up to date.
        since_the_paper=lambda wildcards: SINCE_THE_PAPER if requested("since_the_paper") or existing(*SINCE_THE_PAPER) else [],
        tables=[f"{RESULTS}/{name}.csv" for name in dict.fromkeys(REPORT_TABLES)],
        provenance=rules.provenance.output.provenance,
        code=code("audit/html_report.py", CLAIMS_FILE, *REFERENCE_FILES, *TEMPLATES),
    output:
        page=f"{RESULTS}/report.html",
        summary=f"{RESULTS}/summary.txt",
    params:
        exhibits=EXHIBITS,
        further=FURTHER_TABLES,
        makers={name: maker(name) for name in REPORT_TABLES},
    log:
        f"{LOGS}/audit/html_report.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit/html_report.py"


rule verify:
    """Print the certificate, and fail if a table differs."""
    input:
        certificate=rules.verification.output.certificate,
        record=rules.record.output.record,
        claims=project_file(CLAIMS_FILE),
        provenance=rules.provenance.output.provenance,
        code=code("audit/verify.py"),
    params:
        changed=CHANGED_OR_OMITTED,
    log:
        f"{LOGS}/audit/verify.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit/verify.py"


rule update_reference:
    """Make this run the reference."""
    input:
        record=rules.record.output.record,
        provenance=rules.provenance.output.provenance,
        tables=[*DEFAULT_TABLES, *EXTENSION_TABLES, *existing(*SEEDS_AND_LATER_YEARS)],
        figures=[picture(figure) for figure in [*ALL_FIGURES, rules.figR1, rules.figE1]] + existing(picture(rules.figS1)),
        code=code("audit/update_reference.py"),
    params:
        settings=config,
        changed=CHANGED_OR_OMITTED,
    log:
        f"{LOGS}/audit/update_reference.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit/update_reference.py"
