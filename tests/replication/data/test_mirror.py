import hashlib
from dataclasses import asdict

import pandas as pd
import pytest
import requests

from densitypaths.replication.data import mirror, paper_files
from densitypaths.replication.data.access import Access
from densitypaths.replication.data.folder import source_names
from densitypaths.replication.data.source import Unavailable


@pytest.fixture
def workbook(monkeypatch):
    """A table that passes for DataVulnerability.xls."""
    frame = pd.DataFrame({"A191RL1Q225SBEA": 2.5, "NFCI": 0.5}, pd.date_range("1973", periods=175, freq="QS"))
    content = frame.to_csv(index_label="date", lineterminator="\n").encode()
    monkeypatch.setattr(paper_files, "GROWTH_SHA256", hashlib.sha256(content).hexdigest())
    return content


@pytest.fixture
def mirrored(fred, as_the_papers, workbook, monkeypatch):
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local,fred,mirror")
    fred.replies = {mirror.FRED_MD_COPY: [as_the_papers], mirror.GROWTH_COPY: [workbook], "/md/": [403]}


def test_in_tests_the_real_addresses_lead_to_a_dead_end_on_loopback(offline):
    """This only looks up the route, and connects to nothing."""
    addresses = [value for value in asdict(Access()).values() if isinstance(value, str)]
    routes = {requests.utils.select_proxy(url, requests.utils.get_environ_proxies(url)) for url in addresses}
    assert routes == {offline}


def test_the_default_order_of_sources(monkeypatch):
    monkeypatch.delenv("DENSITYPATHS_SOURCES")
    assert source_names() == ["local", "fred", "mirror", "packaged"]


@pytest.mark.parametrize("dataset", ["fred_md", "growth"])
def test_the_papers_file_needs_nothing_by_hand_and_is_downloaded_once(mirrored, fred, run, dataset):
    for _ in range(2):
        assert set(run(dataset, strict=True)[1]["source"]) == {"mirror"}
    assert sum(request.startswith("/mirror/") for request in fred.requests) == 1


def test_the_papers_file_goes_before_a_substitute_from_an_earlier_source(mirrored, folder, fred, run):
    (folder / "fred-md/2023-02.csv").rename(folder / "fred-md/2026-03.csv")
    fred.replies["id=UNRATE"] = [b"observation_date,UNRATE\n2000-01-01,4\n2000-02-01,4.1\n"]
    assert run("fred_md")[1].loc["RPI", "source"] == "mirror"
    assert run("growth")[1].loc["nfci", "source"] == "mirror"
    assert list(run("inflation")[1].loc[["UNRATE", "TCU"], "source"]) == ["mirror", "local"]


def test_an_edited_file_gives_way_with_advice_that_works(
    mirrored, folder, workbook, run, caplog, monkeypatch
):
    (folder / "DataVulnerability.csv").write_bytes(workbook.replace(b"2.5", b"3.5"))
    assert set(run("growth")[0]["growth"]) == {2.5}
    assert "To use yours, set DENSITYPATHS_SOURCES=local." in caplog.text
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local")
    assert set(run("growth")[0]["growth"]) == {3.5}


def test_a_copy_with_another_hash_is_neither_used_nor_kept(
    mirrored, folder, fred, workbook, run, tmp_path, caplog
):
    fred.replies[mirror.GROWTH_COPY] = [workbook.replace(b"2.5", b"3.5")]
    assert run("growth")[1].loc["nfci", "file"] == "NFCI.csv"
    assert "its SHA-256 is not the one pinned for DataVulnerability.xls" in caplog.text
    assert not list((tmp_path / "cache").rglob("*.xls"))


@pytest.mark.parametrize("vintage", ["2019-10", "latest"])
def test_the_mirror_stands_in_for_no_other_vintage(mirrored, run, vintage):
    with pytest.raises(Unavailable, match="mirror: it has only the vintage 2023-02"):
        run("fred_md", fred_md_vintage=vintage)
