"""The servers' addresses, the folder for downloads, and the timeouts."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from densitypaths.errors import InputError

DOWNLOADS = Path("resources/downloads")
# For each address in DownloadSettings, the environment variable that overrides it.
ADDRESS_VARIABLES = {
    "api": "DENSITYPATHS_FRED_API_URL",
    "graph": "DENSITYPATHS_FRED_CSV_URL",
    "fred_md": "DENSITYPATHS_FRED_MD_URL",
    "mirror": "DENSITYPATHS_MIRROR_URL",
}


@dataclass(frozen=True)
class RetryPolicy:
    """How long to wait for a server, and how often to try again. Times are in seconds."""

    request_interval: float = 0.55  # FRED allows two requests a second
    connect_timeout: float = 4
    read_timeout: float = 15
    transfer_timeout: float = 900
    first_backoff: float = 1  # doubles with each attempt
    max_retry_after: float = 90
    max_attempts: int = 4
    max_attempts_unanswered: int = 2
    max_failed_files: int = 3  # in a row, before a server counts as down


@dataclass(frozen=True)
class DownloadSettings:
    """The address of each server, and the retry policy for all of them."""

    api: str = "https://api.stlouisfed.org/fred"
    graph: str = "https://fred.stlouisfed.org/graph/fredgraph.csv"  # serves CSV files without a key
    fred_md: str = "https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md"
    mirror: str = "https://raw.githubusercontent.com"
    retry_policy: RetryPolicy = field(default_factory=RetryPolicy)


def download_settings_from_environment() -> DownloadSettings:
    """Return the default settings, with any address that an environment variable overrides."""
    addresses = {}
    for server, variable in ADDRESS_VARIABLES.items():
        if address := os.environ.get(variable, "").strip().rstrip("/"):
            if not address.lower().startswith(("http://", "https://")):
                raise InputError(f"{variable} must begin with http:// or https://.")
            addresses[server] = address
    return DownloadSettings(**addresses, retry_policy=RetryPolicy())
