"""What each release offered, from the lists in tests/released."""

from pathlib import Path

import yaml

SURFACES = [
    yaml.safe_load(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).with_name("released").glob("surface_*.yaml"))
]


def released(part):
    """The (name, entry) pairs of one part of the lists, over all releases, each once."""
    pairs = [pair for surface in SURFACES for pair in surface[part].items()]
    return [pair for position, pair in enumerate(pairs) if pair not in pairs[:position]]
