"""The note that a dataset's job leaves for the next run: which downloads failed for a reason that may pass."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple


class Request(NamedTuple):
    source: str
    method: str  # of the Source protocol
    arguments: list[str]


@dataclass
class RetryNote:
    requests: list[Request] = field(default_factory=list)
    arrivals: int = (
        0  # how often a repeated request has succeeded; the dataset is made again when this changes
    )

    @classmethod
    def read(cls, path: Path) -> "RetryNote":
        try:
            saved = json.loads(path.read_text(encoding="utf-8"))
            return cls([Request(*request) for request in saved["requests"]], saved["arrivals"])
        except (OSError, ValueError, KeyError):  # there is none, or a killed run cut it short
            return cls()

    def write(self, path: Path) -> None:
        if self.requests or path.exists():
            path.write_text(json.dumps(vars(self)) + "\n", encoding="utf-8")
