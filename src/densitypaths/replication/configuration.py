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
_TEXT_KEYS = ("output_dir", "name")  # their values may look like numbers, as a folder called 2024 does
_NUMBER_OR_BOOLEAN = re.compile(r"-?\d+(\.\d+)?|[Tt]rue|[Ff]alse")


class Configuration(Section):
    """The settings of a run. docs/configuration.md explains how to change them."""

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
    """Check the configuration. An error names each unknown key, impossible value and contradiction."""
    try:
        return Configuration.model_validate(_restore_types(dict(config)))
    except ValidationError as error:
        messages = dict.fromkeys(map(_error_message, error.errors()))  # without repeats
        raise InputError("The configuration is not valid.\n" + "\n".join(messages)) from None


def schema_text() -> str:
    """Return the text of workflow/schemas/config.schema.yaml, with which an editor can check a whole configuration."""
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Configuration.model_json_schema()}
    return "# Written by `python -m densitypaths.replication.configuration`.\n" + yaml.safe_dump(
        schema, default_flow_style=None, sort_keys=False, width=110
    )


def _restore_types(value: Any, key: str = "") -> Any:
    """Undo what Snakemake's --config does to the types of the values.

    It leaves the numbers and booleans inside a section as text, and turns a top-level 2024 into a number.
    """
    if key in _TEXT_KEYS:
        return str(value) if type(value) is int else value
    if isinstance(value, dict):
        return {name: _restore_types(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_restore_types(item) for item in value]
    if isinstance(value, str) and _NUMBER_OR_BOOLEAN.fullmatch(value):
        return yaml.safe_load(value)
    if isinstance(value, float) and value.is_integer():
        return int(value)  # 500.0 may stand for a count
    return value


def _error_message(error: ErrorDetails) -> str:
    """Word one of pydantic's errors as "section.key: cause"."""
    # Where a key takes either of two types, pydantic adds each type's name to the place.
    keys = [str(part) for part in error["loc"] if not re.match(r"constrained-|literal\[", str(part))]
    place = ".".join(keys)
    if error["type"] == "extra_forbidden":
        return f"{place}: there is no such setting"
    if error["type"] == "missing":
        return f"{place}: is missing"
    if error["type"] == "value_error":
        cause = str(error["ctx"]["error"])
        starts_with_a_key = re.match(r"\w+: ", cause)
        return f"{place}.{cause}" if starts_with_a_key else f"{place}: {cause}"
    return f"{place}: {error['msg'].removeprefix('Input ')}, not {error['input']!r}"


if __name__ == "__main__":
    print(schema_text(), end="")
