"""Read what a hub's tasks.json asks of samples, as versions 3 and later of the hubverse schema define it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats
from densitypaths.errors import InputError
from densitypaths.files.opening import read_file
from densitypaths.forecaster.reading.schema import names

MISSING = "NA"
_USUAL_COUNT = 1000  # of samples, where the hub leaves the choice open


@dataclass(frozen=True)
class SampleRules:
    """How many samples a model task takes, and which values they may have."""

    fewest: int
    most: int
    longest_id: int | None  # in characters
    # A sample must span the values of every task ID that is not among these.
    compound_ids: frozenset[str] | None
    are_whole: bool
    minimum: float | None
    maximum: float | None

    def count(self, wanted: int | None) -> int:
        """Return the number of samples to draw: the one that the user wants, or the nearest allowed to the usual."""
        if wanted is not None and not self.fewest <= wanted <= self.most:
            allowed = self.most if self.fewest == self.most else f"{self.fewest} to {self.most}"
            raise InputError(f"The hub takes {allowed} samples, not {wanted}. Leave out {argument('draws')}.")
        return wanted or min(max(_USUAL_COUNT, self.fewest), self.most)

    def conform(self, values: Floats) -> np.ndarray:
        """Return the values clipped to the hub's bounds, and rounded if it asks for whole numbers."""
        low = -np.inf if self.minimum is None else self.minimum
        high = np.inf if self.maximum is None else self.maximum
        if self.are_whole:
            return np.rint(values).clip(np.ceil(low), np.floor(high)).astype(np.int64)
        return values.clip(low, high)


@dataclass(frozen=True, eq=False)
class ModelTask:
    """A block of `model_tasks`. The values of its task IDs are held as a submission spells them."""

    allowed: Mapping[str, frozenset[str]]
    required: Mapping[str, frozenset[str]]
    samples: SampleRules | None

    def refused(self, row: Mapping[str, str]) -> list[str]:
        """Return the task IDs whose value in this row the block does not allow."""
        return [name for name, text in row.items() if text not in self.allowed.get(name, {MISSING})]


@dataclass(frozen=True)
class Round:
    """An entry of `rounds`, which may stand for one round or for one on each of many dates."""

    fixed_id: str | None  # None where each date in the origin column is a round of its own
    origin_column: str
    tasks: Sequence[ModelTask]

    @property
    def task_ids(self) -> list[str]:
        return list(dict.fromkeys(name for task in self.tasks for name in task.allowed))

    def is_open_on(self, origin: str) -> bool:
        return any(origin in task.allowed.get(self.origin_column, ()) for task in self.tasks)


def read_rounds(path: str) -> list[Round]:
    """Read the rounds of a tasks.json, of which at least one must take samples."""
    content = read_file(Path(path), path)
    try:
        config = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not JSON ({error}).") from None
    try:
        rounds = [_round(entry) for entry in config["rounds"]]
    except KeyError as error:
        raise InputError(
            f"{path}: lacks {error}, which a hub's tasks.json has from schema version 3."
        ) from None
    except (TypeError, AttributeError, ValueError, OverflowError) as error:
        raise InputError(f"{path}: is not laid out as a hub's tasks.json ({error}).") from None
    if not any(task.samples for entry in rounds for task in entry.tasks):
        raise InputError(f"{path}: the hub takes no output of the type sample.")
    return rounds


def _round(entry: Any) -> Round:
    tasks = [_model_task(block) for block in entry["model_tasks"]]
    if entry["round_id_from_variable"]:
        return Round(None, str(entry["round_id"]), tasks)
    origins = [name for name in names.ORIGIN if any(name in task.allowed for task in tasks)]
    return Round(str(entry["round_id"]), origins[0] if origins else "origin_date", tasks)


def _model_task(block: Any) -> ModelTask:
    def spelled(values: Any) -> frozenset[str]:
        return frozenset(
            f"{value:.15g}" if isinstance(value, float) else str(value) for value in values or ()
        )

    required = {name: spelled(values.get("required")) for name, values in block["task_ids"].items()}
    allowed = {
        name: required[name] | spelled(values.get("optional")) or frozenset({MISSING})
        for name, values in block["task_ids"].items()
    }
    sample = block["output_type"].get("sample")
    return ModelTask(allowed, required, _sample_rules(sample) if sample else None)


def _sample_rules(sample: Any) -> SampleRules:
    ids, value = sample["output_type_id_params"], sample["value"]
    fewest, most = int(ids["min_samples_per_task"]), int(ids["max_samples_per_task"])
    if not 1 <= fewest <= most:
        raise ValueError(f"it asks for {fewest} to {most} samples")
    return SampleRules(
        fewest,
        most,
        int(ids["max_length"]) if "max_length" in ids else None,
        frozenset(ids["compound_taskid_set"]) if ids.get("compound_taskid_set") else None,
        value["type"] == "integer",
        *(None if value.get(bound) is None else float(value[bound]) for bound in ("minimum", "maximum")),
    )
