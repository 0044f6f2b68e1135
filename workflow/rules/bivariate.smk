"""Section 6.1: pairs of FRED-MD series."""

from snakemake.logging import logger

from densitypaths.replication.bivariate.settings import PAIR_TABLES, PAIRINGS, PairDesign

BIVARIATE = config["bivariate"]
FRED_MD_PROVENANCE = f"{RESULTS}/data/fred_md.provenance.csv"
PAIR_SPANS = spans("bivariate", PAIRINGS * BIVARIATE["pairs_per_pairing"])

# A variant consists of a design, which determines its forecasts, and a width, which only rescales them.
PAIR_VARIANTS = {}
for variant in BIVARIATE["variants"]:
    if SETTINGS.bivariate.allows_window(variant.get("window")):
        PAIR_VARIANTS[variant["name"]] = {"design": params_for(PairDesign, BIVARIATE, variant), "width": variant["width"]}
    else:  # other samples or lags may leave no room for one of the default variants
        logger.warning(
            f"The bivariate variant {variant['name']} is left out: "
            "its window is too short for max_lags, or starts before the samples."
        )
PAIR_BASELINE = PAIR_VARIANTS["baseline"]

# The other designs, each once. They have a job of their own, so that the paper's figures need not wait for them.
FURTHER_PAIR_DESIGNS = []
for variant in PAIR_VARIANTS.values():
    if variant["design"] not in [PAIR_BASELINE["design"], *FURTHER_PAIR_DESIGNS]:
        FURTHER_PAIR_DESIGNS.append(variant["design"])

PAIR_CHUNKS = expand(f"{RESULTS}/bivariate/chunks/baseline/{{span}}.npz", span=PAIR_SPANS)
FURTHER_PAIR_CHUNKS = expand(f"{RESULTS}/bivariate/chunks/further/{{span}}.npz", span=PAIR_SPANS)


rule bivariate_chunk:
    """Forecast some of the pairs by equation (18) and Algorithm 1."""
    input:
        observations=f"{RESULTS}/data/fred_md.csv",
        provenance=FRED_MD_PROVENANCE,
        code=code("bivariate/bivariate_chunk.py"),
    output:
        f"{RESULTS}/bivariate/chunks/baseline/{{first}}-{{stop}}.npz",
    params:
        designs=[PAIR_BASELINE["design"]],
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/baseline/{{first}}-{{stop}}.log",
    threads: workers(share=1)
    priority: 2
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate/bivariate_chunk.py"


rule bivariate_baseline:
    """The baseline's gains and tests for each system, their distribution over the systems, and its coverage."""
    input:
        chunks=PAIR_CHUNKS,
        code=code("bivariate/bivariate_baseline.py"),
    output:
        **variant_tables("bivariate", "baseline", PAIR_TABLES),
    params:
        width=PAIR_BASELINE["width"],
        fixed_lags=BIVARIATE["fixed_lags"],
        resamples=BIVARIATE["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/bivariate_baseline.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate/bivariate_baseline.py"


rule fig09:
    """Figure 9: the gains over the systems."""
    input:
        systems=rules.bivariate_baseline.output.systems,
        provenance=[FRED_MD_PROVENANCE],
        code=code("bivariate/fig09.py"),
    output:
        figure("fig09_fred_md_gains", "bivariate"),
    params:
        caption=CAPTIONS["fig09"],
        changed=changed_behind("bivariate"),
    log:
        f"{LOGS}/bivariate/fig09.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate/fig09.py"


rule fig10:
    """Figure 10: how often equal accuracy is rejected."""
    input:
        summary=rules.bivariate_baseline.output.summary,
        provenance=[FRED_MD_PROVENANCE],
        code=code("bivariate/fig10.py"),
    output:
        figure("fig10_fred_md_rejections", "bivariate"),
    params:
        caption=CAPTIONS["fig10"],
        changed=changed_behind("bivariate"),
    log:
        f"{LOGS}/bivariate/fig10.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate/fig10.py"


rule fig11:
    """Figure 11: the determinants of R over the systems."""
    input:
        systems=rules.bivariate_baseline.output.systems,
        provenance=[FRED_MD_PROVENANCE],
        code=code("bivariate/fig11.py"),
    output:
        figure("fig11_fred_md_determinant", "bivariate"),
    params:
        caption=CAPTIONS["fig11"],
        changed=changed_behind("bivariate"),
    log:
        f"{LOGS}/bivariate/fig11.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate/fig11.py"


# Not in the paper: the same forecasts under the designs of the other variants.
use rule bivariate_chunk as bivariate_further_chunk with:
    input:
        observations=f"{RESULTS}/data/fred_md.csv",
        provenance=FRED_MD_PROVENANCE,
        code=code("bivariate/bivariate_chunk.py", rule="bivariate_further_chunk"),
    output:
        f"{RESULTS}/bivariate/chunks/further/{{first}}-{{stop}}.npz",
    params:
        designs=FURTHER_PAIR_DESIGNS,
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/further/{{first}}-{{stop}}.log",
    threads: workers()


rule bivariate_summary:
    """Not in the paper: the other variants' tables, and the tables that join all the variants."""
    input:
        chunks=PAIR_CHUNKS + (FURTHER_PAIR_CHUNKS if FURTHER_PAIR_DESIGNS else []),
        baseline=rules.bivariate_baseline.output,
        code=code("bivariate/bivariate_summary.py"),
    output:
        **joined_tables("bivariate", PAIR_VARIANTS, PAIR_TABLES),
    params:
        variants=list(PAIR_VARIANTS.items()),
        fixed_lags=BIVARIATE["fixed_lags"],
        resamples=BIVARIATE["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/bivariate_summary.log",
    threads: workers()
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate/bivariate_summary.py"


rule bivariate_systems:
    """The gains and tests of each system, under all the variants."""
    input:
        rules.bivariate_summary.output.systems,


rule figV1:
    """Not in the paper: the median gain under each variant."""
    input:
        intervals=rules.bivariate_summary.output.intervals,
        provenance=[FRED_MD_PROVENANCE],
        code=code("bivariate/figV1.py"),
    output:
        figure("figV1_fred_md_variants", "bivariate"),
    params:
        paper=stated("pairs_qwcrps")[0],
        caption=CAPTIONS["figV1"],
        changed=changed_behind("bivariate", variants=None),
    log:
        f"{LOGS}/bivariate/figV1.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate/figV1.py"


rule bivariate_diagnosis:
    """Not in the paper: why the baseline's gains and rejections fall short of the paper's."""
    input:
        chunks=PAIR_CHUNKS,
        provenance=FRED_MD_PROVENANCE,
        code=code("bivariate/bivariate_diagnosis.py"),
    output:
        diagnosis=f"{RESULTS}/bivariate/diagnosis.csv",
        widths=f"{RESULTS}/bivariate/widths.csv",
    params:
        width=PAIR_BASELINE["width"],
        fixed_lags=BIVARIATE["fixed_lags"],
        seed=config["seed"],
    log:
        f"{LOGS}/bivariate/bivariate_diagnosis.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate/bivariate_diagnosis.py"


rule figV4:
    """Not in the paper: gains and rejections by the width of the marginals."""
    input:
        widths=rules.bivariate_diagnosis.output.widths,
        provenance=[FRED_MD_PROVENANCE],
        code=code("bivariate/figV4.py"),
    output:
        figure("figV4_fred_md_widths", "bivariate"),
    params:
        gains={score: stated(f"pairs_{score}")[0] for score in ("qwcrps", "crps")},
        rejections={score: stated(f"pairs_reject_{score}") for score in ("qwcrps", "crps")},
        caption=CAPTIONS["figV4"],
        changed=changed_behind("bivariate"),
    log:
        f"{LOGS}/bivariate/figV4.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/bivariate/figV4.py"


rule bivariate:
    """All of section 6.1, with our variants."""
    input:
        rules.fig09.output,
        rules.fig10.output,
        rules.fig11.output,
        rules.figV1.output,
        rules.figV4.output,
