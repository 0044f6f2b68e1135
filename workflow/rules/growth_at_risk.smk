"""Section 6.3: Growth-at-Risk."""

from densitypaths.replication.at_risk.settings import ANNUAL_TABLES, AnnualScoring
from densitypaths.replication.growth_at_risk.settings import GrowthDesign

GROWTH = config["growth_at_risk"]


rule growth_baseline:
    """The quarterly skew-t densities, the annual forecasts by Algorithm 1, and their scores."""
    input:
        observations=f"{RESULTS}/data/growth.csv",
        code=code("growth_at_risk/growth_baseline.py"),
    output:
        **variant_tables("growth_at_risk", "baseline", ANNUAL_TABLES),
    params:
        design=params_for(GrowthDesign, GROWTH),
        scoring=params_for(AnnualScoring, GROWTH),
        seed=config["seed"],
    log:
        f"{LOGS}/growth_at_risk/growth_baseline.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/growth_at_risk/growth_baseline.py"


rule fig13:
    """Figure 13: densities of annual-average growth."""
    input:
        densities=rules.growth_baseline.output.densities,
        forecasts=rules.growth_baseline.output.forecasts,
        provenance=[f"{RESULTS}/data/growth.provenance.csv"],
        code=code("growth_at_risk/fig13.py"),
    output:
        figure("fig13_growth_at_risk", "growth_at_risk"),
    params:
        years=GROWTH["figure_years"],
        caption=CAPTIONS["fig13"],
        changed=changed_behind("growth_at_risk"),
    log:
        f"{LOGS}/growth_at_risk/fig13.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/growth_at_risk/fig13.py"


rule growth_tables:
    """Not in the paper: the other variants' annual forecasts, and the tables that join all the variants."""
    input:
        observations=f"{RESULTS}/data/growth.csv",
        baseline=rules.growth_baseline.output,
        code=code("growth_at_risk/growth_tables.py"),
    output:
        **joined_tables("growth_at_risk", GROWTH["variants"], ANNUAL_TABLES),
    params:
        variants=GROWTH["variants"],
        design=params_for(GrowthDesign, GROWTH),
        scoring=params_for(AnnualScoring, GROWTH),
        seed=config["seed"],
    log:
        f"{LOGS}/growth_at_risk/growth_tables.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/growth_at_risk/growth_tables.py"


rule figV3:
    """Not in the paper: the score ratios under each variant."""
    input:
        summary=rules.growth_tables.output.summary,
        provenance=[f"{RESULTS}/data/growth.provenance.csv"],
        code=code("growth_at_risk/figV3.py"),
    output:
        figure("figV3_growth_variants", "growth_at_risk"),
    params:
        paper={score: 1 - stated(f"growth_{score}")[0] / 100 for score in ("qwcrps", "crps", "qs10")},
        caption=CAPTIONS["figV3"],
        changed=changed_behind("growth_at_risk", variants=None),
    log:
        f"{LOGS}/growth_at_risk/figV3.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/growth_at_risk/figV3.py"


rule growth_correlations:
    """Not in the paper: the correlation of adjacent quarters under other interpretations of the text."""
    input:
        observations=f"{RESULTS}/data/growth.csv",
        code=code("growth_at_risk/growth_correlations.py"),
    output:
        correlations=f"{RESULTS}/growth_at_risk/correlations.csv",
    params:
        design=params_for(GrowthDesign, GROWTH),
        first_year=GROWTH["first_year"],
    log:
        f"{LOGS}/growth_at_risk/growth_correlations.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/growth_at_risk/growth_correlations.py"


rule growth_at_risk:
    """All the figures of section 6.3, with our variants."""
    input:
        rules.fig13.output,
        rules.figV3.output,
