"""The environment variables that choose the sources, and the layout of a local data folder."""

import os
from pathlib import Path

FOLDER_VARIABLE = "DENSITYPATHS_DATA"
SOURCES_VARIABLE = "DENSITYPATHS_SOURCES"
KEY_VARIABLE = "FRED_API_KEY"
SOURCE_NAMES = ("local", "fred", "mirror", "packaged")

FRED_MD_PAGE = "https://www.stlouisfed.org/research/economists/mccracken/fred-databases"
SERIES_PAGE = "https://fred.stlouisfed.org/series"
GROWTH_PAGE = "https://doi.org/10.1257/aer.20161923"

FRED_MD_FOLDER = "fred-md"
SERIES_FOLDER = "fred"
GROWTH_WORKBOOK = "DataVulnerability.xls"
GROWTH_SERIES = {"growth": "A191RL1Q225SBEA", "nfci": "NFCI"}
SERIES_TABLES = {"fred_md": "fred_md_groups.csv", "inflation": "inflation_predictors.csv"}  # in config/
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xls", ".xlsx", ".parquet")


def source_names() -> list[str]:
    """Return the names in DENSITYPATHS_SOURCES, or by default those of all sources."""
    names = os.environ.get(SOURCES_VARIABLE, "").lower().replace(",", " ").split()
    return list(dict.fromkeys(names or SOURCE_NAMES))


def data_folder() -> Path | None:
    name = os.environ.get(FOLDER_VARIABLE, "").strip()
    return Path(os.path.expanduser(name)) if name else None  # noqa: PTH111 (Path's raises on ~nobody)


def api_key() -> str:
    return os.environ.get(KEY_VARIABLE, "").strip()


def tables_in(folder: Path) -> list[Path]:
    """List the files that may be tables, leaving out hidden files and Excel's lock files."""
    return sorted(
        path
        for path in folder.glob("*")
        if path.suffix.lower() in TABLE_SUFFIXES and not path.name.startswith((".", "~$")) and path.is_file()
    )


def tables_named(folder: Path, name: str) -> list[Path]:
    """List the tables that have this name, in any letter case and format."""
    return [path for path in tables_in(folder) if path.stem.lower() == Path(name).stem.lower()]
