"""The variants of section 6.1, and their chunks of pairs."""

from snakemake.logging import logger

from densitypaths.replication.bivariate.settings import PAIRINGS, PairDesign

PAIR_VARIANTS = {}
for variant in SETTINGS.bivariate.variants:
    if SETTINGS.bivariate.allows_window(variant.window):
        PAIR_VARIANTS[variant.name] = variant
    else:  # other samples or lags may leave no room for one of the default variants
        logger.warning(
            f"The bivariate variant {variant.name} is left out: "
            "its window is too short for max_lags, or starts before the samples."
        )


def pair_design(name):
    return params_for(PairDesign, config["bivariate"], PAIR_VARIANTS[name].model_dump())


def pair_chunks(name):
    """Variants that differ in their width alone share one set of forecasts."""
    owner = next(other for other in ("baseline", *PAIR_VARIANTS) if pair_design(other) == pair_design(name))
    return chunks("bivariate", f"bivariate/variants/{owner}/chunks", PAIRINGS * SETTINGS.bivariate.pairs_per_pairing)


def of_pair_variants(table):
    return [f"{RESULTS}/bivariate/variants/{name}/{table}.csv" for name in PAIR_VARIANTS]
