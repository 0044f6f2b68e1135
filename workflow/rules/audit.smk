"""Judge the paper's claims, compare the run with reference/, and write the report."""

from densitypaths.replication.audit.changes import omitted_entries
from densitypaths.replication.audit.variants import REPLACEMENT_TABLES

PAPERS_FIGURES = [
    rules.fig01, rules.fig02, rules.fig03, rules.fig04, rules.fig05, rules.fig06, rules.fig07, rules.fig08,
    rules.fig09, rules.fig10, rules.fig11, rules.fig12, rules.fig13, rules.figA1, rules.figA2,
]
ALL_FIGURES = [*PAPERS_FIGURES, rules.figV1, rules.figV2, rules.figV3, rules.figV4]
EXHIBITS = [exhibit(figure) for figure in ALL_FIGURES]

STUDY_RULES = [
    rules.ar_example_gains,
    rules.monte_carlo_tables, rules.large_sample_table,
    rules.grid_table, rules.determinant_table, rules.msfe,
    rules.bivariate_baseline, rules.bivariate_summary, rules.bivariate_diagnosis,
    rules.inflation_variant, rules.inflation_tables, rules.tableA1,
    rules.growth_baseline, rules.growth_tables, rules.growth_correlations,
]
STUDY_TABLES = [table for study in STUDY_RULES for table in study.output]
DEFAULT_TABLES = [*STUDY_TABLES, f"{RESULTS}/claims.csv", f"{RESULTS}/claims_by_variant.csv"]
EXTENSION_TABLES = [*rules.extension_tables.output, *rules.extension_coverage.output]
SEEDS_AND_LATER_YEARS = [*rules.seeds.output, *rules.since_the_paper_tables.output]
SINCE_THE_PAPER = [rules.since_the_paper_tables.output.summary, picture(rules.figS1)]
REFERENCE_FILES = sorted([*REFERENCE.glob("run.json"), *REFERENCE.rglob("*.csv")])

# From here on, a table is named by its path within the results, without the suffix.
VARIANT_TABLES = [table for replacements in REPLACEMENT_TABLES.values() for table in replacements.values()]
CLAIM_TABLES = [*dict.fromkeys(table for claim in CLAIMS.values() for table in claim.tables), *VARIANT_TABLES]
FIGURE_TABLES = [table for one in EXHIBITS for table in one["tables"]]
# The tables that the report shows, each with its heading if it needs one.
REPORT_TABLES = dict.fromkeys([*CLAIM_TABLES, *FIGURE_TABLES], "") | {
    "inflation_at_risk/tableA1_predictors": "Table A1: the inflation predictors",
    "direct_annual/msfe": "The MSFE formulas beside simulation",
    "monte_carlo/large_samples": "Rejections against the optimal forecast, with large estimation samples",
    "bivariate/diagnosis": "Why FRED-MD gains and rejections fall short",
    "bivariate/widths": "FRED-MD gains and rejections against the marginals' width",
    "bivariate/coverage": "Coverage of the 90% intervals",
    "inflation_at_risk/coverage": "Coverage of the 90% intervals",
    "growth_at_risk/coverage": "Coverage of the 90% intervals",
    "growth_at_risk/correlations": "Growth-at-Risk correlations under other interpretations",
    "data/provenance": "Data provenance",
}

SETTINGS_THAT_MATTER = [key for key in config if key not in ("threads", "output_dir")]
CHANGED = changed_settings(config, PAPER, SETTINGS_THAT_MATTER, variants=None)
CHANGED_OR_OMITTED = CHANGED + omitted_entries(config, PAPER)


rule claims:
    """Judge each claim of the paper, under the baseline and under each variant."""
    input:
        claims=project_file(CLAIMS_FILE),
        tables=[f"{RESULTS}/{name}.csv" for name in CLAIM_TABLES],
        provenance=rules.provenance.output.provenance,
        code=code("audit/claims.py", CLAIMS_FILE, *REFERENCE_FILES),
    output:
        claims=report(f"{RESULTS}/claims.csv", caption="../report/claims.rst", category="claims"),
        by_variant=f"{RESULTS}/claims_by_variant.csv",
        caveats=f"{RESULTS}/caveats.json",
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
    """Draw the paper's values beside ours."""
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
    """Compare each table of this run with the reference's."""
    input:
        tables=tables_to_verify,
        claims=project_file(CLAIMS_FILE),
        provenance=rules.provenance.output.provenance,
        code=code("audit/verification.py", CLAIMS_FILE, REFERENCE / MANIFEST, *reference_files(REFERENCE)),
    output:
        certificate=f"{RESULTS}/verification.csv",
    params:
        changed=CHANGED_OR_OMITTED,
    log:
        f"{LOGS}/audit/verification.log",
    threads: workers(share=1)
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit/verification.py"


rule record:
    """Record the run's commit, settings, data, packages, time and memory."""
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
    """Write the report, and the lines with which a run ends."""
    input:
        record=rules.record.output.record,
        claims=project_file(CLAIMS_FILE),
        verdicts=rules.claims.output.claims,
        variants=rules.claims.output.by_variant,
        caveats=rules.claims.output.caveats,
        verification=rules.verification.output.certificate,
        overview=picture(rules.figR1),
        # Once the report shows the years since the paper, it keeps them up to date.
        since_the_paper=lambda wildcards: SINCE_THE_PAPER if requested("since_the_paper") or existing(*SINCE_THE_PAPER) else [],
        tables=[f"{RESULTS}/{name}.csv" for name in REPORT_TABLES],
        provenance=rules.provenance.output.provenance,
        code=code("audit/html_report.py", CLAIMS_FILE, *REFERENCE_FILES, *TEMPLATES),
    output:
        page=f"{RESULTS}/report.html",
        summary=f"{RESULTS}/summary.txt",
    params:
        exhibits=EXHIBITS,
        tables=REPORT_TABLES,
        changed=CHANGED,
    log:
        f"{LOGS}/audit/html_report.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit/html_report.py"


rule verify:
    """Print the comparison with the reference, and fail if a table differs."""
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
