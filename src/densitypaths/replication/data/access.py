"""Where the servers are, where downloads are kept, and how long to wait."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from densitypaths.errors import InputError

DOWNLOADS = Path("resources/downloads")
# Each names a server that stands in for the one in this field of Access.
ADDRESS_VARIABLES = {
    "api": "DENSITYPATHS_FRED_API_URL",
    "graph": "DENSITYPATHS_FRED_CSV_URL",
    "fred_md": "DENSITYPATHS_FRED_MD_URL",
    "mirror": "DENSITYPATHS_MIRROR_URL",
}


@dataclass(frozen=True)
class Patience:
    """Times are in seconds."""

    interval: float = 0.55  # FRED allows two requests a second
    connect: float = 4
    silence: float = 15
    transfer: float = 900
    backoff: float = 1
    longest_wait: float = 90
    attempts: int = 4
    attempts_unanswered: int = 2
    failed_files: int = 3  # in a row, before a server counts as down


@dataclass(frozen=True)
class Access:
    api: str = "https://api.stlouisfed.org/fred"
    graph: str = "https://fred.stlouisfed.org/graph/fredgraph.csv"
    fred_md: str = "https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md"
    mirror: str = "https://raw.githubusercontent.com"
    patience: Patience = field(default_factory=Patience)


def access_from_environment() -> Access:
    addresses = {}
    for server, variable in ADDRESS_VARIABLES.items():
        if address := os.environ.get(variable, "").strip().rstrip("/"):
            if not address.lower().startswith(("http://", "https://")):
                raise InputError(f"{variable} must begin with http:// or https://.")
            addresses[server] = address
    return Access(**addresses, patience=Patience())
