"""Section 6.2: Inflation-at-Risk."""

from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.inflation_at_risk.settings import INFLATION_TABLES, InflationDesign

INFLATION = config["inflation_at_risk"]
INFLATION_DESIGNS = {variant["name"]: params_for(InflationDesign, INFLATION, variant) for variant in INFLATION["variants"]}
FURTHER_INFLATION_DESIGNS = {name: design for name, design in INFLATION_DESIGNS.items() if name != "baseline"}

# If the last origin is "latest", the number of origins depends on the data, so one job takes them all.
ORIGINS = SETTINGS.inflation_at_risk.origins
ORIGIN_SPANS = spans("inflation_at_risk", ORIGINS) if ORIGINS else ["0-latest"]
LASSO_CHUNKS = {
    folder: expand(f"{RESULTS}/inflation_at_risk/chunks/{folder}/{{span}}.npz", span=ORIGIN_SPANS)
    for folder in ("baseline", "further")
}


rule inflation_chunk:
    """The baseline's lasso quantile regressions, equation (20), at a range of origins."""
    input:
        observations=f"{RESULTS}/data/inflation.csv",
        predictors=project_file(PREDICTORS),
        code=code("inflation_at_risk/inflation_chunk.py", PREDICTORS),
    output:
        f"{RESULTS}/inflation_at_risk/chunks/baseline/{{first}}-{{stop}}.npz",
    params:
        designs=[("baseline", INFLATION_DESIGNS["baseline"])],
        seed=config["seed"],
    log:
        f"{LOGS}/inflation_at_risk/baseline/{{first}}-{{stop}}.log",
    wildcard_constraints:
        stop=r"\d+|latest",
    threads: workers()
    priority: 3  # the longest chain of jobs starts here
    conda:
        ENVIRONMENT
    script:
        "../scripts/inflation_at_risk/inflation_chunk.py"


rule inflation_variant:
    """The baseline's annual forecasts by Algorithm 1, and their scores."""
    input:
        observations=f"{RESULTS}/data/inflation.csv",
        predictors=project_file(PREDICTORS),
        chunks=LASSO_CHUNKS["baseline"],
        code=code("inflation_at_risk/inflation_variant.py", PREDICTORS),
    output:
        **variant_tables("inflation_at_risk", "baseline", INFLATION_TABLES),
    params:
        design=INFLATION_DESIGNS["baseline"],
        scoring=params_for(AnnualScoring, INFLATION),
        seed=config["seed"],
    log:
        f"{LOGS}/inflation_at_risk/inflation_variant.log",
    priority: 3
    conda:
        ENVIRONMENT
    script:
        "../scripts/inflation_at_risk/inflation_variant.py"


rule fig12:
    """Figure 12: densities of annual-average inflation."""
    input:
        densities=rules.inflation_variant.output.densities,
        forecasts=rules.inflation_variant.output.forecasts,
        provenance=[f"{RESULTS}/data/inflation.provenance.csv"],
        code=code("inflation_at_risk/fig12.py"),
    output:
        figure("fig12_inflation_at_risk", "inflation_at_risk"),
    params:
        years=INFLATION["figure_years"],
        caption=CAPTIONS["fig12"],
        changed=changed_behind("inflation_at_risk"),
    log:
        f"{LOGS}/inflation_at_risk/fig12.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/inflation_at_risk/fig12.py"


rule tableA1:
    """Table A1: the predictors."""
    input:
        predictors=project_file(PREDICTORS),
        provenance=f"{RESULTS}/data/inflation.provenance.csv",
        usage=rules.inflation_variant.output.usage,
        code=code("inflation_at_risk/tableA1.py", PREDICTORS),
    output:
        table=f"{RESULTS}/inflation_at_risk/tableA1_predictors.csv",
    log:
        f"{LOGS}/inflation_at_risk/tableA1.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/inflation_at_risk/tableA1.py"


# Not in the paper: the same regressions under the other variants, which share a job to load the libraries once.
use rule inflation_chunk as inflation_further_chunk with:
    input:
        observations=f"{RESULTS}/data/inflation.csv",
        predictors=project_file(PREDICTORS),
        code=code("inflation_at_risk/inflation_chunk.py", PREDICTORS, rule="inflation_further_chunk"),
    output:
        f"{RESULTS}/inflation_at_risk/chunks/further/{{first}}-{{stop}}.npz",
    params:
        designs=list(FURTHER_INFLATION_DESIGNS.items()),
        seed=config["seed"],
    log:
        f"{LOGS}/inflation_at_risk/further/{{first}}-{{stop}}.log",


rule inflation_tables:
    """Not in the paper: the other variants' annual forecasts, and the tables that join all the variants."""
    input:
        observations=f"{RESULTS}/data/inflation.csv",
        predictors=project_file(PREDICTORS),
        chunks=LASSO_CHUNKS["further"] if FURTHER_INFLATION_DESIGNS else [],
        baseline=rules.inflation_variant.output,
        code=code("inflation_at_risk/inflation_tables.py", PREDICTORS),
    output:
        **joined_tables("inflation_at_risk", INFLATION_DESIGNS, INFLATION_TABLES),
    params:
        designs=list(INFLATION_DESIGNS.items()),
        scoring=params_for(AnnualScoring, INFLATION),
        seed=config["seed"],
    log:
        f"{LOGS}/inflation_at_risk/inflation_tables.log",
    threads: workers()
    priority: 3
    conda:
        ENVIRONMENT
    script:
        "../scripts/inflation_at_risk/inflation_tables.py"


rule figV2:
    """Not in the paper: the score ratios under each variant."""
    input:
        summary=rules.inflation_tables.output.summary,
        provenance=[f"{RESULTS}/data/inflation.provenance.csv"],
        code=code("inflation_at_risk/figV2.py"),
    output:
        figure("figV2_inflation_variants", "inflation_at_risk"),
    params:
        paper={score: stated(f"inflation_{score}")[0] for score in ("qwcrps", "crps", "qs10", "qs90")},
        caption=CAPTIONS["figV2"],
        changed=changed_behind("inflation_at_risk", variants=None),
    log:
        f"{LOGS}/inflation_at_risk/figV2.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/inflation_at_risk/figV2.py"


rule inflation_at_risk:
    """All of section 6.2, with our variants."""
    input:
        rules.fig12.output,
        rules.tableA1.output,
        rules.figV2.output,
