"""Beyond the paper: its three applications on later data. The default run leaves this out."""

from densitypaths.replication.since_the_paper.settings import LATER_TABLES, later_data, later_inflation_designs

SINCE = f"{RESULTS}/since_the_paper"
LATER_DATA = {
    "fred_md": later_data(SETTINGS.bivariate.first_month_needed),
    "inflation": later_data(INFLATION["start"]),
    "growth": later_data(GROWTH["start"]),
}
LATER_SOURCES = {name: fingerprint(name, ROOT / "config", Path(SINCE, "data", f"{name}.retry.json")) for name in DATASETS}


# The three datasets, in their pinned later vintages.
use rule dataset as later_dataset with:
    input:
        code=code("data/dataset.py", rule="later_dataset"),
    output:
        observations=f"{SINCE}/data/{{dataset}}.csv",
        provenance=f"{SINCE}/data/{{dataset}}.provenance.csv",
    params:
        settings=lambda wildcards: LATER_DATA[wildcards.dataset].model_dump(),
        sources=lambda wildcards: LATER_SOURCES[wildcards.dataset],
    log:
        f"{LOGS}/since_the_paper/data/{{dataset}}.log",


rule later_pairs:
    """Section 6.1's baseline, as far as the later data go."""
    input:
        observations=f"{SINCE}/data/fred_md.csv",
        provenance=f"{SINCE}/data/fred_md.provenance.csv",
        code=code("since_the_paper/later_pairs.py"),
    output:
        **{table: f"{SINCE}/fred_md/{table}.csv" for table in LATER_TABLES},
    params:
        design=PAIR_BASELINE["design"],
        width=PAIR_BASELINE["width"],
        seed=config["seed"],
    log:
        f"{LOGS}/since_the_paper/later_pairs.log",
    threads: workers()
    conda:
        ENVIRONMENT
    script:
        "../scripts/since_the_paper/later_pairs.py"


rule later_inflation:
    """Section 6.2's baseline and its variants with another penalty, as far as the later data go."""
    input:
        observations=f"{SINCE}/data/inflation.csv",
        predictors=project_file(PREDICTORS),
        code=code("since_the_paper/later_inflation.py", PREDICTORS),
    output:
        **{table: f"{SINCE}/inflation_at_risk/{table}.csv" for table in LATER_TABLES},
    params:
        designs=list(later_inflation_designs(INFLATION_DESIGNS).items()),
        scoring=params_for(AnnualScoring, INFLATION),
        seed=config["seed"],
    log:
        f"{LOGS}/since_the_paper/later_inflation.log",
    threads: workers()
    conda:
        ENVIRONMENT
    script:
        "../scripts/since_the_paper/later_inflation.py"


rule later_growth:
    """Section 6.3's baseline, as far as the later data go."""
    input:
        observations=f"{SINCE}/data/growth.csv",
        code=code("since_the_paper/later_growth.py"),
    output:
        **{table: f"{SINCE}/growth_at_risk/{table}.csv" for table in LATER_TABLES},
    params:
        design=params_for(GrowthDesign, GROWTH),
        scoring=params_for(AnnualScoring, GROWTH),
        seed=config["seed"],
    log:
        f"{LOGS}/since_the_paper/later_growth.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/since_the_paper/later_growth.py"


LATER_APPLICATIONS = [rules.later_pairs, rules.later_inflation, rules.later_growth]


rule since_the_paper_tables:
    """Join the applications' tables: the ratios before and after the paper's sample ends, and the gains over time."""
    input:
        **{table: [application.output[table] for application in LATER_APPLICATIONS] for table in LATER_TABLES},
        code=code("since_the_paper/since_the_paper_tables.py"),
    output:
        **{table: f"{SINCE}/{table}.csv" for table in LATER_TABLES},
    log:
        f"{LOGS}/since_the_paper/since_the_paper_tables.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/since_the_paper/since_the_paper_tables.py"


rule figS1:
    """Each application's cumulative gain over time, with the paper's end marked."""
    input:
        cumulative=rules.since_the_paper_tables.output.cumulative,
        provenance=expand(rules.later_dataset.output.provenance, dataset=DATASETS),
        code=code("since_the_paper/figS1.py"),
    output:
        figure("figS1_since_the_paper", "since_the_paper"),
    params:
        caption=CAPTIONS["figS1"],
        changed=changed_behind("since_the_paper"),
    log:
        f"{LOGS}/since_the_paper/figS1.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/since_the_paper/figS1.py"


rule since_the_paper:
    """Do the gains last after the paper's samples end?"""
    input:
        rules.since_the_paper_tables.output,
        rules.figS1.output,
