"""Checks on the workflow's configuration, made before any job starts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import yaml
from jsonschema import Draft202012Validator

from densitypaths.errors import InputError

Config = Mapping[str, Any]


def typed(value: Any) -> Any:
    """Snakemake's --config leaves the numbers and truth values inside a section as text."""
    if isinstance(value, dict):
        return {key: typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [typed(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"-?\d+(\.\d+)?|[Tt]rue|[Ff]alse", value):
        return yaml.safe_load(value)
    return value


def check_settings(config: Config, schema: Config) -> None:
    """Refuse unknown keys, impossible values and settings that contradict each other, each by name."""
    faults = [
        f"{'.'.join(map(str, error.absolute_path)) or 'top level'}: {error.message}"
        for error in Draft202012Validator(schema).iter_errors(config)
    ] or list(_contradictions(config))
    if faults:
        raise InputError("The configuration is not valid.\n" + "\n".join(faults))


def changed_settings(config: Config, default: Config, sections: Sequence[str]) -> list[str]:
    """The keys of these sections that differ from the default. The size of a chunk changes no result."""
    changed = []
    for section in sections:
        ours, usual = config[section], default.get(section, {})
        if isinstance(ours, dict):
            changed += [f"{section}.{key}" for key in ours if ours[key] != usual.get(key) and key != "chunk"]
        elif ours != usual:
            changed.append(section)
    return changed


def _month(period: str) -> int:
    return 12 * int(period[:4]) + int(period[5:])


def _contradictions(config: Config) -> Iterator[str]:
    pairs, inflation = config["bivariate"], config["inflation_at_risk"]
    for section, keys in (
        ("bivariate", ("first_origin", "first_evaluation", "end")),
        ("inflation_at_risk", ("start", "first_origin", "last_origin", "end")),
        ("growth_at_risk", ("start", "first_origin", "end")),
    ):
        periods = [config[section][key] for key in keys]
        if periods != sorted(periods):  # "latest" sorts after any year
            yield f"{section}: {', '.join(keys)} must come in this order"
    if pairs["fixed_lags"] > pairs["max_lags"]:
        yield "bivariate.fixed_lags: must not exceed max_lags"
    if _month(pairs["first_origin"]) - _month(max(pairs["samples"].values())) <= 2 * pairs["max_lags"]:
        yield "bivariate.samples: too few months before first_origin for max_lags"
    if max(v["t_r"] for v in pairs["variants"]) > _month(pairs["first_evaluation"]) - _month(
        pairs["first_origin"]
    ):
        yield "bivariate.variants: t_r exceeds the months from first_origin to first_evaluation"
    if inflation["t_r"] > 12 * inflation["first_year"] - _month(inflation["first_origin"]) - 11:
        yield "inflation_at_risk.t_r: exceeds the origins whose outcomes are known before first_year"
    for section, key in (
        ("bivariate", "variants"),
        ("inflation_at_risk", "variants"),
        ("extensions", "designs"),
    ):
        names = [entry["name"] for entry in config[section][key]]
        if len(set(names)) < len(names):
            yield f"{section}.{key}: a name appears twice"
    if config["extensions"]["path_draws"] > config["extensions"]["draws"]:
        yield "extensions.path_draws: must not exceed draws"
