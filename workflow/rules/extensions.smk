"""Beyond the paper: other estimators of the dependence. The default run leaves this out."""

from densitypaths.replication.extensions.settings import ComparisonDesign, ComparisonSizes, CoverageDesign

EXTENSIONS = config["extensions"]
COMPARISON_CHUNKS = [
    f"{RESULTS}/extensions/chunks/{design['name']}/{theta}/{span}.npz"
    for design in EXTENSIONS["designs"]
    for theta in design["thetas"]
    for span in spans("extensions", design["iterations"])
]
APPLICATION_DATASETS = {"fred_md": "fred_md", "inflation_at_risk": "inflation", "growth_at_risk": "growth"}
APPLICATION_BASELINES = {
    "fred_md": PAIR_BASELINE,
    "inflation_at_risk": {"design": INFLATION_DESIGNS["baseline"], "scoring": params_for(AnnualScoring, INFLATION)},
    "growth_at_risk": {"design": params_for(GrowthDesign, GROWTH), "scoring": params_for(AnnualScoring, GROWTH)},
}


rule extension_chunk:
    """Compare the estimators over a range of iterations of one simulated design."""
    input:
        code=code("extensions/extension_chunk.py"),
    output:
        f"{RESULTS}/extensions/chunks/{{design}}/{{theta}}/{{first}}-{{stop}}.npz",
    params:
        process=config["process"],
        design=lambda wildcards: params_for(ComparisonDesign, EXTENSIONS, config, {"name": wildcards.design}),
        seed=config["seed"],
    log:
        f"{LOGS}/extensions/{{design}}/{{theta}}/{{first}}-{{stop}}.log",
    threads: workers()
    conda:
        ENVIRONMENT
    script:
        "../scripts/extensions/extension_chunk.py"


rule extension_application:
    """Compare the estimators on the baseline of one of the paper's applications."""
    input:
        observations=lambda wildcards: f"{RESULTS}/data/{APPLICATION_DATASETS[wildcards.application]}.csv",
        provenance=lambda wildcards: f"{RESULTS}/data/{APPLICATION_DATASETS[wildcards.application]}.provenance.csv",
        fits=lambda wildcards: LASSO_CHUNKS["baseline"] if wildcards.application == "inflation_at_risk" else [],
        code=code("extensions/extension_application.py"),
    output:
        rows=f"{RESULTS}/extensions/applications/{{application}}.csv",
    params:
        baseline=lambda wildcards: APPLICATION_BASELINES[wildcards.application],
        sizes=params_for(ComparisonSizes, EXTENSIONS),
        seed=config["seed"],
    log:
        f"{LOGS}/extensions/{{application}}.log",
    threads: lambda wildcards: workers(share=1)(wildcards) if wildcards.application == "fred_md" else 1
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/extensions/extension_application.py"


rule extension_tables:
    """Tabulate each estimator's score ratios, and compare `auto` with the paper's estimator."""
    input:
        chunks=COMPARISON_CHUNKS,
        applications=expand(rules.extension_application.output.rows, application=EXTENSIONS["applications"]),
        code=code("extensions/extension_tables.py"),
    output:
        estimators=f"{RESULTS}/extensions/estimators.csv",
        auto=f"{RESULTS}/extensions/auto.csv",
    params:
        t_r=EXTENSIONS["t_r"],
    log:
        f"{LOGS}/extensions/extension_tables.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/extensions/extension_tables.py"


rule extension_coverage:
    """Compute the coverage of each estimator's intervals, on processes with randomly drawn parameters."""
    input:
        code=code("extensions/extension_coverage.py"),
    output:
        coverage=f"{RESULTS}/extensions/coverage.csv",
    params:
        design=params_for(CoverageDesign, EXTENSIONS["coverage"]),
        iterations=EXTENSIONS["coverage"]["iterations"],
        seed=config["seed"],
    log:
        f"{LOGS}/extensions/extension_coverage.log",
    threads: workers(share=1)
    conda:
        ENVIRONMENT
    script:
        "../scripts/extensions/extension_coverage.py"


rule figE1:
    """Figure E1: each estimator's gain, against that of the paper's estimator."""
    input:
        estimators=rules.extension_tables.output.estimators,
        provenance=[f"{RESULTS}/data/{APPLICATION_DATASETS[name]}.provenance.csv" for name in EXTENSIONS["applications"]],
        code=code("extensions/figE1.py"),
    output:
        figure("figE1_estimators", "extensions"),
    params:
        caption=CAPTIONS["figE1"],
        changed=changed_behind("extensions"),
    log:
        f"{LOGS}/extensions/figE1.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/extensions/figE1.py"


rule extensions:
    """All the extensions, and their page."""
    input:
        tables=[*rules.extension_tables.output, *rules.extension_coverage.output],
        figure=picture(rules.figE1),
        code=code("extensions/extension_report.py", *TEMPLATES, rule="extensions"),
    output:
        f"{RESULTS}/extensions/report.html",
    params:
        caption=CAPTIONS["figE1"],
        changed=changed_behind("extensions"),
    log:
        f"{LOGS}/extensions/extensions.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/extensions/extension_report.py"
