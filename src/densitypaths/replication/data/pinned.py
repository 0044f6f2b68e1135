"""The input files of the reference run: a hash of each one's numbers, and where a third party keeps a copy."""

from dataclasses import dataclass, replace
from functools import lru_cache

from densitypaths.replication.data.folder import GROWTH_WORKBOOK
from densitypaths.replication.data.provenance import numbers_sha256
from densitypaths.replication.data.readers import read_fred_md, read_growth_workbook, read_series
from densitypaths.replication.data.source import COPY, PAPER_FRED_MD, PAPER_GROWTH, DataFile

FRED_MD = "FRED-MD"
# The archived vintage has lost this series. It is left out of the hash, so that the original file is recognised too.
WITHDRAWN_SERIES = "S&P: INDUST"


@dataclass(frozen=True)
class Pin:
    """One input file, identified by its numbers and located at a fixed commit."""

    vintage: str  # as the provenance table gives it
    numbers: str  # `numbers_sha256` of all that the file holds
    repository: str  # on GitHub
    commit: str
    path: str
    g17_row: str = ""  # if the copy is a G.17 release, which has a row for each series

    @property
    def url_path(self) -> str:
        return f"{self.repository}/{self.commit}/{self.path}"


PINS = {
    FRED_MD: Pin(
        vintage=PAPER_FRED_MD,
        numbers="3154d2663a33d70b80bc7cf9cf0d4533b683b999438be39b963084ce001560fd",
        repository="LGiordani22/EM-for-Student-t-",
        commit="99be4361b7f071fd9d82aec0ff66d9eee27f5c81",
        path="data/raw/Historical-vintages-of-FRED-MD-2015-01-to-2024-12/2023-02.csv",
    ),
    GROWTH_WORKBOOK: Pin(
        vintage=PAPER_GROWTH,
        numbers="1e96934f99fe2eb67ad8c10ff73bbe4e63e674af8c3b13e96cc3b253046eaf21",
        repository="LlucPuigCodina/vulnerable-growth-comment",
        commit="90475a7fa2c20adcabfd9040b02dcbb34da2a005",
        path="data/DataVulnerability.xls",
    ),
    "AWHI": Pin(
        vintage=f"{COPY} July 2026",
        numbers="4737d77ecfb1f56e0173aff0f92bb6999f709f9c3d0c8a2744fbf3f55fefff1c",
        repository="jalonso1979/puremacro",
        commit="6ce4cead543425df0fb14829e70e4c5791a73a29",
        path="curso/notebooks/data_curso/AWHI.csv",
    ),
    "CIVPART": Pin(
        vintage=f"{COPY} December 2023",
        numbers="34b8e1a2cbafd6b5531c990e471744005de46c4ced925d4c2c9ab7ff1d5ccb63",
        repository="Kallesh1728/Home-LLC",
        commit="7deeb94c05ea5ea9c21e3237e9897fe85ffa856e",
        path="CIVPART.csv",
    ),
    "CONSUMER": Pin(
        vintage=f"{COPY} mid-2024",
        numbers="a041eef34edd21a5e37047d2c2feda4e5c82611001a6eda6dcdd56f60b2168e9",
        repository="acme-ag/us_recession",
        commit="a6b315abfcb34f5a2d19df9dcb4f43464a6a95fc",
        path="CONSUMER.csv",
    ),
    "CPIAUCSL": Pin(
        vintage=f"{COPY} December 2023",
        numbers="6b0406cf06ffce956c383ad66f3e4c275a40e230ecb70512572da2adb9f880ef",
        repository="open-datahub/fred",
        commit="e5743f506cf1fecc2a7cbb8231ced89303fc22e3",
        path="CPIAUCSL.csv",
    ),
    "HSN1F": Pin(
        vintage=f"{COPY} about January 2024",
        numbers="a6adfb670ac01bb0d02295ead4740dfcaa2e84be427a41941e72051e0e36d7a8",
        repository="appliedecon/Time-Series-and-Forecasting",
        commit="ab29ecca7105d32cb68c25263bd5600a9ed5561d",
        path="data/HSN1F.csv",
    ),
    "MORTG": Pin(
        vintage=f"{COPY} December 2023",
        numbers="4429258f2bc91563c5512efcd1c7b2cd8a2dc0d4e3f1275c1aac98bc6457e986",
        repository="open-datahub/interest_rate",
        commit="7ad44b5b4331a572e73398e0fb8246a04bc37124",
        path="MORTG.csv",
    ),
    "MPRIME": Pin(
        vintage=f"{COPY} December 2023",
        numbers="29107946c155b3c79395d2227d45974b500d2e03120fe6e66762851ab48ab4f8",
        repository="open-datahub/interest_rate",
        commit="7ad44b5b4331a572e73398e0fb8246a04bc37124",
        path="MPRIME.csv",
    ),
    "TCU": Pin(
        vintage=f"{COPY} January 2023",
        numbers="b97a02ff990671e60a96dfa55448ab826ce97ac7dc9639304f07280f290e92e5",
        repository="fimiller/ds3010project",
        commit="69db8b0bc8a5124983c39603e8c2b0c8a2969bcc",
        path="FRB_G17.csv",
        g17_row="CAPUTL.B50001.S",
    ),
    "USACPIALLMINMEI": Pin(
        vintage=f"{COPY} December 2023",
        numbers="9ad876abcad6d73e478842d27d5ae258766142e12b777e79d977a7fdb8b0f2db",
        repository="open-datahub/fred",
        commit="e5743f506cf1fecc2a7cbb8231ced89303fc22e3",
        path="USACPIALLMINMEI.csv",
    ),
    "WTISPLC": Pin(
        vintage=f"{COPY} about January 2024",
        numbers="399d555a0b0a7fe8601bd0be59c722fc72095e295e43653f9afb65321da4650c",
        repository="appliedecon/Time-Series-and-Forecasting",
        commit="ab29ecca7105d32cb68c25263bd5600a9ed5561d",
        path="data/WTISPLC_SPOT_CRUDE_WTI_MONTHLY.csv",
    ),
}


def mark_if_pinned(file: DataFile, name: str) -> DataFile:
    """Mark the file as pinned, and give it the pin's vintage, if it holds the pinned numbers of the input `name`."""
    if name not in PINS or file.is_pinned:
        return file
    if _hash_of_numbers(name, file.name, file.content) == PINS[name].numbers:
        return replace(file, vintage=PINS[name].vintage, is_pinned=True)
    return file


@lru_cache(maxsize=64)  # a source and its caller may both ask, and FRED-MD takes a quarter of a second
def _hash_of_numbers(name: str, file_name: str, content: bytes) -> str:
    file = DataFile("", file_name, content)
    if name == FRED_MD:
        return numbers_sha256(read_fred_md(file)[0].drop(columns=WITHDRAWN_SERIES, errors="ignore"))
    if name == GROWTH_WORKBOOK:
        return numbers_sha256(read_growth_workbook(file))
    return numbers_sha256(read_series(file, name).to_frame())
