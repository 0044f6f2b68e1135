"""Where a setting's period lies in the data."""

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.iterations import Settings


def position(data: pd.DataFrame, settings: Settings, key: str) -> int:
    if pd.Period(settings[key], data.index.freq) not in data.index:
        raise InputError(
            f"The setting {key} is {settings[key]}, but the data run from {data.index[0]} to {data.index[-1]}."
        )
    return data.index.get_loc(settings[key])
