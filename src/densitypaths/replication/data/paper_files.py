"""Telling the paper's two files from any other: by their bytes, or by their numbers once they were saved again."""

from dataclasses import replace

from densitypaths.replication.data.provenance import numbers_sha256
from densitypaths.replication.data.readers import read_fred_md, read_growth_workbook
from densitypaths.replication.data.source import DataFile

FRED_MD_SHA256 = "cc51ea1f4f9549e0576b4d9800360af1789887bb34e650c03bda33533f33113b"
FRED_MD_NUMBERS = "3154d2663a33d70b80bc7cf9cf0d4533b683b999438be39b963084ce001560fd"
GROWTH_SHA256 = "695d292ba86ecc5ce70cb939bb1fec3d07f96adbcc4129115b6674b489e5aa0c"
GROWTH_NUMBERS = "1e96934f99fe2eb67ad8c10ff73bbe4e63e674af8c3b13e96cc3b253046eaf21"
# The archive's copy of the vintage has lost this series. A copy that still has it is the paper's all the more.
WITHDRAWN_SERIES = "S&P: INDUST"


def identified_fred_md(file: DataFile) -> DataFile:
    """The file, marked as the paper's if it holds the numbers of FRED-MD 2023-02."""
    if file.sha256 == FRED_MD_SHA256:
        return replace(file, is_the_papers=True)
    levels = read_fred_md(file)[0].drop(columns=WITHDRAWN_SERIES, errors="ignore")
    return replace(file, is_the_papers=numbers_sha256(levels) == FRED_MD_NUMBERS)


def identified_workbook(file: DataFile) -> DataFile:
    """The file, marked as the paper's if it holds the numbers of Adrian, Boyarchenko and Giannone."""
    same = file.sha256 == GROWTH_SHA256 or numbers_sha256(read_growth_workbook(file)) == GROWTH_NUMBERS
    return replace(file, is_the_papers=same)
