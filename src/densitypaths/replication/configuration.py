"""The workflow's whole configuration, checked before any job starts. Run as a module, this prints its schema."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal

import yaml
from pydantic import Field, ValidationError
from pydantic_core import ErrorDetails

from densitypaths.errors import InputError
from densitypaths.replication.ar_example.settings import ArExampleSettings
from densitypaths.replication.bivariate.settings import BivariateSettings
from densitypaths.replication.data.settings import DataSettings
from densitypaths.replication.extensions.settings import ExtensionSettings
from densitypaths.replication.growth_at_risk.settings import GrowthSettings
from densitypaths.replication.inflation_at_risk.settings import InflationSettings
from densitypaths.replication.monte_carlo.settings import (
    LargeSampleSettings,
    MonteCarloSettings,
    ProcessSettings,
    SkewedModelSettings,
)
from densitypaths.replication.robustness.settings import DeterminantSettings, MsfeSettings, RobustnessSettings
from densitypaths.replication.settings import Count, Grid, Section

MasterSeed = Annotated[int, Field(ge=0)]


class Configuration(Section):
    """docs/configuration.md explains every key."""

    seed: MasterSeed
    seeds: Grid[MasterSeed] = Field(default=[1, 2, 3, 4, 5])
    output_dir: Annotated[str, Field(min_length=1)]
    threads: Count | Literal["auto"]
    data: DataSettings
    ar_example: ArExampleSettings
    process: ProcessSettings
    skewed_model: SkewedModelSettings
    monte_carlo: MonteCarloSettings
    large_samples: LargeSampleSettings
    robustness: RobustnessSettings
    determinant: DeterminantSettings
    msfe: MsfeSettings
    bivariate: BivariateSettings
    inflation_at_risk: InflationSettings
    growth_at_risk: GrowthSettings
    extensions: ExtensionSettings


def read_configuration(config: Mapping[str, Any]) -> Configuration:
    """Refuse unknown keys, impossible values and settings that contradict each other, each by name."""
    try:
        return Configuration.model_validate(_typed(dict(config)))
    except ValidationError as error:
        faults = dict.fromkeys(map(_described, error.errors()))
        raise InputError("The configuration is not valid.\n" + "\n".join(faults)) from None


def schema_text() -> str:
    """workflow/schemas/config.schema.yaml, for editors. It describes a whole configuration, merged into the default."""
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Configuration.model_json_schema()}
    return "# Written by `python -m densitypaths.replication.configuration`.\n" + yaml.safe_dump(
        schema, default_flow_style=None, sort_keys=False, width=110
    )


def _typed(value: Any) -> Any:
    """Snakemake's --config leaves the numbers and truth values inside a section as text."""
    if isinstance(value, dict):
        return {key: _typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_typed(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"-?\d+(\.\d+)?|[Tt]rue|[Ff]alse", value):
        return yaml.safe_load(value)
    if isinstance(value, float) and value.is_integer():
        return int(value)  # 500.0 may stand for a count
    return value


def _described(fault: ErrorDetails) -> str:
    # Where a key takes either of two types, pydantic adds each type's name to the place.
    place = ".".join(str(part) for part in fault["loc"] if not re.match(r"constrained-|literal\[", str(part)))
    if fault["type"] == "extra_forbidden":
        return f"{place}: there is no such setting"
    if fault["type"] == "missing":
        return f"{place}: is missing"
    if fault["type"] == "value_error":
        cause = str(fault["ctx"]["error"])
        starts_with_a_key = re.match(r"\w+: ", cause)
        return f"{place}.{cause}" if starts_with_a_key else f"{place}: {cause}"
    return f"{place}: {fault['msg'].removeprefix('Input ')}, not {fault['input']!r}"


if __name__ == "__main__":
    print(schema_text(), end="")
