"""The settings of each dataset."""


def data_settings(wildcards):
    strict = pick("data", "strict", "fred_md_vintage")
    if wildcards.dataset == "growth":
        return pick("data", "strict", "growth_vintage") | pick("growth_at_risk", "start", "end")
    if wildcards.dataset == "inflation":
        return strict | pick("inflation_at_risk", "start", "end")
    # Before the first outcome come twelve horizons, the further lags and two differences.
    year, month = map(int, min(config["bivariate"]["samples"].values()).split("-"))
    year, month = divmod(12 * year + month - 1 - 13 - config["bivariate"]["max_lags"], 12)
    return strict | {"start": f"{year}-{month + 1:02}"} | pick("bivariate", "end")
