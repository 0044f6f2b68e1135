"""The variants of sections 6.2 and 6.3, and the chunks of the lasso's origins."""

from densitypaths.replication.at_risk.settings import ANNUAL_TABLES, AnnualScoring
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.settings import month_number

INFLATION_VARIANTS = {variant["name"]: variant for variant in config["inflation_at_risk"]["variants"]}


def annual_tables_of(section, variants):
    return {
        table: [f"{RESULTS}/{section}/variants/{name}/{table}.csv" for name in variants] for table in ANNUAL_TABLES
    }


def inflation_design(name):
    return params_for(InflationDesign, config["inflation_at_risk"], INFLATION_VARIANTS[name])


def inflation_chunks(name):
    settings, stem = SETTINGS.inflation_at_risk, f"inflation_at_risk/variants/{name}/chunks"
    if settings.last_origin == "latest":  # only the data can tell how many origins there are
        return [f"{RESULTS}/{stem}/0-latest.npz"]
    origins = month_number(settings.last_origin) - month_number(settings.first_origin) + 1
    # Inside the window, each horizon has its own rows and so its own penalty, which doubles the work.
    size = -(-settings.chunk // 2) if inflation_design(name)["inside_window"] else settings.chunk
    return [f"{RESULTS}/{stem}/{first}-{min(first + size, origins)}.npz" for first in range(0, origins, size)]
