from pathlib import Path

from snakemake.utils import min_version

min_version("9.11")


configfile: Path(workflow.basedir, "config", "config.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/ar_example.smk"
include: "workflow/rules/monte_carlo.smk"
include: "workflow/rules/robustness.smk"
include: "workflow/rules/bivariate.smk"
include: "workflow/rules/inflation_at_risk.smk"
include: "workflow/rules/growth_at_risk.smk"
include: "workflow/rules/extensions.smk"
include: "workflow/rules/seeds.smk"
include: "workflow/rules/since_the_paper.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/article.smk"


rule all:
    """The paper and our variants of it, the verdicts on its claims, the certificate and the report."""
    input:
        rules.html_report.output,
    default_target: True


rule paper:
    """The paper's 15 figures and its Table A1, and nothing that they do not need."""
    input:
        [figure.output for figure in PAPERS_FIGURES],
        rules.tableA1.output,
