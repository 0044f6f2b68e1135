"""On the folder in DENSITYPATHS_DATA, and on other vintages in samples/fred-md beside it."""

import json
import shutil

import pandas as pd
import pytest

from densitypaths.errors import InputError
from densitypaths.replication.data.folder import GROWTH_SERIES, GROWTH_WORKBOOK
from densitypaths.replication.data.pinned import FRED_MD, PINS
from densitypaths.replication.data.provenance import caveat
from densitypaths.replication.data.readers import read_growth_workbook
from densitypaths.replication.data.source import DataFile


def require(path):
    if not path.exists():
        pytest.skip(f"there is no {path.name}")


@pytest.fixture
def samples(real_folder, monkeypatch):
    folder = real_folder.parent / "samples"
    require(folder / "fred-md")
    monkeypatch.setenv("DENSITYPATHS_DATA", str(folder))


def test_the_papers_fred_md_needs_no_mending(real_folder, run):
    require(real_folder / "fred-md/2023-02.csv")
    observations, provenance = run("fred_md", strict=True)
    assert observations.shape == (732, 100)
    assert (provenance.loc[list(observations), "note"] == "").all()
    assert caveat(provenance) == ""


def test_the_papers_growth_data(real_folder, run):
    require(real_folder / "DataVulnerability.xls")
    observations, provenance = run("growth", strict=True)
    assert observations.dropna().shape == (172, 2)
    assert caveat(provenance) == ""


def test_averaged_nfci_is_close_to_the_workbooks(real_folder, run):
    require(real_folder / "DataVulnerability.xls")
    require(real_folder / "fred/NFCI.csv")
    assert run("growth")[0]["nfci"].corr(run("growth", growth_vintage="latest")[0]["nfci"]) > 0.98


def test_sentiment_is_not_interpolated_while_quarterly(real_folder, run):
    require(real_folder / "fred-md/2023-02.csv")
    assert not run("inflation")[1]["note"].str.contains("interpolated").any()


@pytest.mark.parametrize(
    ("vintage", "series", "end"),
    [("2014-12", 99, "2014-07"), ("2019-10", 101, "2019-04"), ("2026-03", 100, "2025-12")],
)
def test_other_vintages(samples, run, vintage, series, end):
    observations = run("fred_md", fred_md_vintage=vintage, end="latest")[0]
    assert (observations.shape[1], observations.index[-1]) == (series, end)
    assert observations.loc["1972-11":].notna().all(axis=None)


def test_fred_qd(samples, run):
    with pytest.raises(InputError, match="this is FRED-QD"):
        run("fred_md", fred_md_vintage="2026-02")


def test_a_vintage_as_it_was_published_has_the_papers_101_series(real_folder, run, tmp_path, monkeypatch):
    original = real_folder.parent / "samples/fred-md-original"
    require(original)
    shutil.copytree(original, tmp_path / "fred-md")
    monkeypatch.setenv("DENSITYPATHS_DATA", str(tmp_path))
    observations = run("fred_md")[0]
    assert observations.shape[1] == 101 and "S&P: indust" in observations


def test_the_papers_files_are_known_after_a_spreadsheet_saved_them(real_folder, run, tmp_path, monkeypatch):
    require(real_folder / "fred-md/2023-02.csv")
    require(real_folder / "DataVulnerability.xls")
    (tmp_path / "fred-md").mkdir()
    pd.read_csv(real_folder / "fred-md/2023-02.csv").to_csv(tmp_path / "fred-md/2023-02.csv", index=False)
    workbook = read_growth_workbook(
        DataFile("local", "it.xls", (real_folder / "DataVulnerability.xls").read_bytes())
    )
    workbook.rename(columns=GROWTH_SERIES).to_timestamp().to_excel(tmp_path / "DataVulnerability.xlsx")
    monkeypatch.setenv("DENSITYPATHS_DATA", str(tmp_path))
    assert caveat(run("fred_md", strict=True)[1]) == caveat(run("growth", strict=True)[1]) == ""


def test_the_mirror_gives_the_numbers_of_the_reference_run(real_folder, repository, fred, run, monkeypatch):
    paths = {name: real_folder / f"fred/{name}.csv" for name in PINS} | {
        FRED_MD: real_folder / "fred-md/2023-02.csv",
        GROWTH_WORKBOOK: real_folder / GROWTH_WORKBOOK,
        "TCU": real_folder.parent / "samples/g17/FRB_G17.csv",
    }
    for name, path in paths.items():
        require(path)
        fred.replies[PINS[name].url_path] = [path.read_bytes()]
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local,fred,mirror")
    monkeypatch.delenv("DENSITYPATHS_DATA")
    recorded = json.loads((repository / "reference/run.json").read_text())["numbers"]
    assert {dataset: run(dataset)[1]["numbers_sha256"].iloc[0] for dataset in recorded} == recorded
