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
include: "workflow/rules/figures.smk"
include: "workflow/rules/extensions.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/seeds.smk"


rule all:
    input:
        *GROUPS.values(),
        rules.html_report.output,
    default_target: True
