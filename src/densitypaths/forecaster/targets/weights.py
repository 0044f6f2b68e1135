"""The weights of a weighted sum, which the user gives in the order of the horizons or with labels."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError
from densitypaths.forecaster.horizon_labels import horizons_named, labels_of
from densitypaths.forecaster.time.periods import horizon_list
from densitypaths.forecaster.time.timeline import Origin


@dataclass(frozen=True, eq=False)
class Weights:
    values: Floats  # NaN for an entry that is not a number
    labels: list[str] | None

    @classmethod
    def copied_from(cls, given: Any) -> Self:
        """Copy a sequence, Series or mapping, so that the user's later changes to it do not reach a result."""
        if isinstance(given, Mapping):
            given = pd.Series(given)
        values = pd.to_numeric(np.ravel(np.asarray(given, object)), errors="coerce")
        return cls(np.array(values, float), labels_of(given.index) if isinstance(given, pd.Series) else None)

    def are_valid_at(self, origin: Origin) -> bool:
        """Return whether there is one finite weight for each of the origin's horizons."""
        return bool(np.isfinite(self.values).all()) and np.array_equal(
            np.sort(self._horizons(origin)), origin.horizons
        )

    def in_order(self, origin: Origin) -> Floats:
        """Return the weights in the order of the origin's horizons."""
        return self.values[np.argsort(self._horizons(origin))]

    def error(self, origin: Origin) -> InputError:
        """Return the error for an origin that the weights do not fit."""
        found = f"Origin {origin.label} has {horizon_list(origin.horizons)}"
        if self.labels:
            found += f", and the weights' labels name {horizon_list(np.sort(self._horizons(origin)))}"
        return InputError(
            f"Give one finite weight for each of the {len(origin.horizons)} horizons, or a target. {found}."
        )

    def _horizons(self, origin: Origin) -> Ints:
        """Return each weight's horizon, or an empty array if unlabelled weights are too few or too many."""
        if not self.labels:
            return origin.horizons if len(self.values) == len(origin.horizons) else np.empty(0, np.int64)
        horizons = horizons_named(self.labels, origin, "The weights")
        if horizons is None:
            raise InputError(
                f"The weights' labels, such as {self.labels[0][:40]!r}, are neither horizons nor periods. "
                "Label them so, or give a plain list."
            )
        return horizons
