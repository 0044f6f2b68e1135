"""The settings of each variant of section 6.2."""


def inflation_settings(wildcards):
    variants = {variant["name"]: variant for variant in config["inflation_at_risk"]["variants"]}
    return without("inflation_at_risk", "variants", "figure_years", "start", "end") | variants[wildcards.variant]
