"""One rule for each figure, and one for each group of them. Drawing reads saved tables only."""

import json

import yaml
from snakemake.utils import update_config

from densitypaths.replication.audit.changes import changed_settings
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.lineage import lineage

PAPER = yaml.safe_load(Path(ROOT, "config", "config.yaml").read_text(encoding="utf-8"))
if (REFERENCE_RECORD := ROOT / "reference" / "run.json").exists():
    # An edit of config.yaml itself must not pass for the paper's design.
    update_config(PAPER, json.loads(REFERENCE_RECORD.read_text(encoding="utf-8"))["config"])
CLAIMS_FILE = ROOT / "config" / "claims.yaml"
try:
    # Filled in as this run's settings are, so that a key which the reference predates is no change at its default.
    PAPER = read_configuration(PAPER).model_dump(exclude_none=True)
    CLAIMS = {claim.id: claim for claim in read_claims(CLAIMS_FILE)}
except ValueError as error:
    raise WorkflowError(str(error)) from None
CAPTIONS = yaml.safe_load(Path(ROOT, "workflow", "report", "captions.yaml").read_text(encoding="utf-8"))
TEMPLATES = sorted(Path(ROOT, "src", "densitypaths").glob("**/templates/*"))


def figure_files(*numbers):
    return [f"{FIGURES}/{stem}.{kind}" for stem in FIGURE_TABLE if stem[3:5] in numbers for kind in ("pdf", "png")]


def figure(draw, tables, **options):
    """How to draw a figure, and the settings and data behind it, which its foot names if they are not the paper's."""
    behind = lineage(tables[0])
    variants = None if draw.startswith("drawing.variants:") else ["baseline"]
    return {
        "draw": f"densitypaths.replication.{draw}",
        "tables": [f"{RESULTS}/{table}.csv" for table in tables],
        "provenance": [f"{RESULTS}/data/{dataset}.provenance.csv" for dataset in behind.datasets],
        "changed": changed_settings(config, PAPER, behind.sections, variants),
        "options": options,
    }


def stated(claim):
    return float(CLAIMS[claim].paper[0])


SCORED = ["monte_carlo/summary", "monte_carlo/accuracy"]
OPTIMAL = pick("monte_carlo", "optimal")
INFLATION, GROWTH = (
    [f"{section}/variants/baseline/{table}" for table in ("densities", "forecasts")]
    for section in ("inflation_at_risk", "growth_at_risk")
)
PAIR_SYSTEMS = ["bivariate/variants/baseline/systems"]
FIGURE_TABLE = {
    "fig01_ar_gains": figure("ar_example.figures:gains", ["ar_example/summary"], sign=1),
    "fig02_annual_average": figure("monte_carlo.figures:by_target", SCORED, target="annual_average", **OPTIMAL),
    "fig03_year_on_year": figure("monte_carlo.figures:by_target", SCORED, target="yoy", **OPTIMAL),
    "fig04_calibration": figure("monte_carlo.figures:calibration", ["monte_carlo/calibration"]),
    "fig05_sample_sizes": figure("robustness.figures:sample_sizes", ["robustness/summary"]),
    "fig06_determinant": figure("robustness.determinant_figure:determinant", ["robustness/determinant"]),
    "fig07_direct_annual": figure("monte_carlo.figures:direct_ratios", ["direct_annual/summary"]),
    "fig08_direct_calibration": figure("monte_carlo.figures:direct_calibration", ["direct_annual/calibration"]),
    "fig09_fred_md_gains": figure("bivariate.distribution_figures:gains", PAIR_SYSTEMS),
    "fig10_fred_md_rejections": figure("bivariate.figures:rejections", ["bivariate/variants/baseline/summary"]),
    "fig11_fred_md_determinant": figure("bivariate.distribution_figures:determinants", PAIR_SYSTEMS),
    "fig12_inflation_at_risk": figure(
        "at_risk.figures:densities",
        INFLATION,
        label="CPI inflation",
        years=config["inflation_at_risk"]["figure_years"],
    ),
    "fig13_growth_at_risk": figure(
        "at_risk.figures:densities",
        GROWTH,
        label="real GDP growth",
        years=config["growth_at_risk"]["figure_years"],
    ),
    "figA1_ar_gains_negative": figure("ar_example.figures:gains", ["ar_example/summary"], sign=-1),
    "figA2_quantile_score": figure("monte_carlo.figures:quantile_score", SCORED, **OPTIMAL),
    "figV1_fred_md_variants": figure("drawing.variants:median_gains", ["bivariate/intervals"], paper=stated("pairs_qwcrps")),
    "figV2_inflation_variants": figure(
        "drawing.variants:ratios",
        ["inflation_at_risk/summary"],
        paper={score: stated(f"inflation_{score}") for score in ("qwcrps", "crps", "qs10", "qs90")},
    ),
    "figV3_growth_variants": figure(
        "drawing.variants:ratios",
        ["growth_at_risk/summary"],
        paper={score: 1 - stated(f"growth_{score}") / 100 for score in ("qwcrps", "crps", "qs10")},
    ),
    "figV4_fred_md_widths": figure(
        "bivariate.figures:widths",
        ["bivariate/widths"],
        gains={score: stated(f"pairs_{score}") for score in ("qwcrps", "crps")},
        rejections={score: list(map(float, CLAIMS[f"pairs_reject_{score}"].paper)) for score in ("qwcrps", "crps")},
    ),
}
GROUPS = {
    "ar_example": figure_files("01", "A1"),
    "monte_carlo": figure_files("02", "03", "04", "A2"),
    "robustness": [*figure_files("05", "06", "07", "08"), *rules.msfe.output],
    "bivariate": figure_files("09", "10", "11", "V1", "V4"),
    "inflation_at_risk": [*figure_files("12", "V2"), *rules.tableA1.output],
    "growth_at_risk": figure_files("13", "V3"),
}


for group, files in GROUPS.items():

    rule:
        name:
            group
        input:
            files,


for stem, spec in FIGURE_TABLE.items():

    rule:
        name:
            stem[:5]
        input:
            tables=spec["tables"],
            provenance=spec["provenance"],
            code=code("figure.py", spec["draw"]),
        output:
            f"{FIGURES}/{stem}.pdf",
            report(
                f"{FIGURES}/{stem}.png",
                caption="../report/figure.rst",
                category=next(group for group, files in GROUPS.items() if f"{FIGURES}/{stem}.png" in files),
                labels={"figure": stem},
            ),
        params:
            caption=CAPTIONS[stem[:5]],
            draw=spec["draw"],
            options=spec["options"],
            changed=spec["changed"],
        log:
            f"{LOGS}/figures/{stem}.log",
        benchmark:
            f"{TIMINGS}/{stem[:5]}/job.tsv"
        conda:
            ENVIRONMENT
        script:
            "../scripts/figure.py"
