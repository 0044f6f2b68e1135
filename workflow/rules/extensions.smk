"""Beyond the paper: other estimators of the dependence. `all` does not include this group."""

from densitypaths.replication.extensions.settings import ContestDesign, ContestSizes

EXTENDED = f"{RESULTS}/extensions"
CONTESTS = [design | {"theta": theta} for design in config["extensions"]["designs"] for theta in design["thetas"]]
CONTEST_SECTIONS = {"fred_md": "bivariate", "inflation_at_risk": "inflation_at_risk", "growth_at_risk": "growth_at_risk"}
CONTEST_DATA = {name: lineage(section).datasets[0] for name, section in CONTEST_SECTIONS.items()}
APPLICATIONS = config["extensions"]["applications"]
CONTEST_PROVENANCE = [f"{RESULTS}/data/{CONTEST_DATA[name]}.provenance.csv" for name in APPLICATIONS]
CONTEST_CHANGES = changed_settings(config, PAPER, lineage("extensions").sections)
CONTEST_BASELINES = {
    "fred_md": {"design": pair_design("baseline"), "width": PAIR_VARIANTS["baseline"].width},
    "inflation_at_risk": {
        "design": inflation_design("baseline"),
        "scoring": params_for(AnnualScoring, config["inflation_at_risk"]),
    },
    "growth_at_risk": {
        "design": params_for(GrowthDesign, config["growth_at_risk"]),
        "scoring": params_for(AnnualScoring, config["growth_at_risk"]),
    },
}
CONTEST_CHUNKS = [
    chunks("extensions", "extensions/chunks/{name}/{theta}".format(**design), design["iterations"]) for design in CONTESTS
]


rule extension_chunk:
    input:
        code=code("chunk.py", "densitypaths.replication.extensions.simulated:iteration"),
    output:
        f"{EXTENDED}/chunks/{{design}}/{{theta}}/{{first}}-{{stop}}.npz",
    params:
        iteration="densitypaths.replication.extensions.simulated:iteration",
        process=lambda w: config["process"] | {"errors": "normal", "theta": float(w.theta)},
        design=lambda w: params_for(ContestDesign, config["extensions"], name=w.design, skewed_model=config["skewed_model"]),
        seed=config["seed"],
    log:
        f"{LOGS}/extensions/{{design}}/{{theta}}/{{first}}-{{stop}}.log",
    benchmark:
        f"{TIMINGS}/extension_chunk/{{design}}-{{theta}}-{{first}}-{{stop}}.tsv"
    threads: chunk_workers
    conda:
        ENVIRONMENT
    script:
        "../scripts/chunk.py"


rule extension_application:
    input:
        observations=lambda w: f"{RESULTS}/data/{CONTEST_DATA[w.application]}.csv",
        provenance=lambda w: f"{RESULTS}/data/{CONTEST_DATA[w.application]}.provenance.csv",
        fits=lambda w: inflation_chunks("baseline") if w.application == "inflation_at_risk" else [],
        code=code("extension_application.py"),
    output:
        rows=f"{EXTENDED}/applications/{{application}}.csv",
    params:
        baseline=lambda w: CONTEST_BASELINES[w.application],
        sizes=params_for(ContestSizes, config["extensions"]),
        seed=config["seed"],
    log:
        f"{LOGS}/extensions/{{application}}.log",
    benchmark:
        f"{TIMINGS}/extension_application/{{application}}.tsv"
    threads: lambda w: workers(1) if w.application == "fred_md" else 1
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/extension_application.py"


rule extension_tables:
    input:
        chunks=[path for paths in CONTEST_CHUNKS for path in paths],
        applications=[f"{EXTENDED}/applications/{name}.csv" for name in APPLICATIONS],
        code=code("extension_tables.py"),
    output:
        estimators=f"{EXTENDED}/estimators.csv",
        goals=f"{EXTENDED}/auto.csv",
    params:
        designs=[(design["name"], design["theta"], len(paths)) for design, paths in zip(CONTESTS, CONTEST_CHUNKS)],
        t_r=config["extensions"]["t_r"],
    log:
        f"{LOGS}/extensions/tables.log",
    benchmark:
        f"{TIMINGS}/extension_tables/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/extension_tables.py"


rule figE1:
    input:
        tables=[rules.extension_tables.output.estimators],
        provenance=CONTEST_PROVENANCE,
        code=code("figure.py", "densitypaths.replication.extensions.figures"),
    output:
        pdf=f"{FIGURES}/figE1_estimators.pdf",
        png=f"{FIGURES}/figE1_estimators.png",
    params:
        draw="densitypaths.replication.extensions.figures:gains",
        options={},
        changed=CONTEST_CHANGES,
    log:
        f"{LOGS}/figures/figE1_estimators.log",
    benchmark:
        f"{TIMINGS}/figE1/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/figure.py"


rule extensions:
    input:
        tables=rules.extension_tables.output,
        figure=rules.figE1.output.png,
        templates=TEMPLATES,
        code=code("extension_report.py"),
    output:
        f"{EXTENDED}/report.html",
    params:
        caption=CAPTIONS["figE1"],
        changed=CONTEST_CHANGES,
    log:
        f"{LOGS}/extensions/report.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/extension_report.py"
