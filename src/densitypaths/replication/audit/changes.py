"""Which settings differ from the reference run's."""

from collections.abc import Mapping, Sequence
from typing import Any

Config = Mapping[str, Any]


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
