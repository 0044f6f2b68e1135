"""The pinned copies. Simulated files stand in for them here; test_real_files.py has the real ones."""

import io
from dataclasses import asdict

import pandas as pd
import pytest
import requests

from densitypaths.errors import InputError
from densitypaths.replication.data.access import (
    ADDRESS_VARIABLES,
    DownloadSettings,
    download_settings_from_environment,
)
from densitypaths.replication.data.folder import GROWTH_WORKBOOK, source_names
from densitypaths.replication.data.pinned import FRED_MD, PINS
from densitypaths.replication.data.provenance import advice, caveat, substitutes
from densitypaths.replication.data.source import Unavailable


@pytest.fixture
def mirrored(internet, fred, workbook):
    fred.replies[PINS[GROWTH_WORKBOOK].url_path] = [workbook]


@pytest.fixture
def copies_in_folder(folder, copies):
    for name, content in copies.items():
        (folder / f"fred/{name}.csv").write_bytes(content)
    (folder / "fred/MVATOTASSS.csv").unlink()


def asked_of_fred(fred):
    return [request.partition("id=")[2] for request in fred.requests if request.startswith("/graph")]


def test_in_tests_the_real_addresses_lead_to_a_dead_end_on_loopback(offline):
    """This only looks up the route, and connects to nothing."""
    addresses = [value for value in asdict(DownloadSettings()).values() if isinstance(value, str)]
    routes = {requests.utils.select_proxy(url, requests.utils.get_environ_proxies(url)) for url in addresses}
    assert routes == {offline}


def test_the_environment_may_name_other_servers(fred, monkeypatch):
    for server, variable in ADDRESS_VARIABLES.items():
        monkeypatch.setenv(variable, f"{getattr(fred.access, server)}/")
    assert asdict(download_settings_from_environment()) | {"retry_policy": None} == asdict(fred.access) | {
        "retry_policy": None
    }
    monkeypatch.setenv("DENSITYPATHS_MIRROR_URL", "127.0.0.1")
    with pytest.raises(InputError, match="DENSITYPATHS_MIRROR_URL must begin with http"):
        download_settings_from_environment()


def test_the_default_order_of_sources(monkeypatch):
    monkeypatch.delenv("DENSITYPATHS_SOURCES")
    assert source_names() == ["local", "fred", "mirror", "packaged"]


def test_the_manual_names_every_copy(repository):
    manual = (repository / "docs/data.md").read_text(encoding="utf-8")
    assert [name for name, pin in PINS.items() if f"/{pin.url_path})" not in manual] == []


def test_the_mirror_and_a_folder_of_the_same_numbers_give_the_same_dataset(
    mirrored, copies_in_folder, folder, fred, run, monkeypatch
):
    resaved = pd.read_csv(folder / "fred/TCU.csv").rename(columns={"observation_date": "DATE"})
    resaved.to_csv(folder / "fred/TCU.csv", index=False, sep=";", decimal=",")
    from_folder, its_provenance = run("inflation")
    assert fred.requests == []
    monkeypatch.delenv("DENSITYPATHS_DATA")
    observations, provenance = run("inflation")
    pd.testing.assert_frame_equal(observations, from_folder, check_exact=True)
    route = ["source", "sha256"]
    pd.testing.assert_frame_equal(provenance.drop(columns=route), its_provenance.drop(columns=route))
    assert asked_of_fred(fred) == []
    assert list(provenance.loc["CPIAUCSL", ["file", "vintage"]]) == ["CPIAUCSL.csv", "copy of December 2023"]
    assert caveat(provenance) == "Missing: MVATOTASSS. Vintage unverified: 10 FRED series."


@pytest.mark.parametrize(("name", "answer"), [("AWHI", 403), ("CPIAUCSL", "revised"), ("TCU", b"a,b\n1,2\n")])
def test_a_mirror_that_has_gone_costs_one_series_which_fred_supplies(mirrored, fred, run, name, answer):
    fred.replies[PINS[name].url_path] = fred.replies[f"id={name}"] if answer == "revised" else [answer]
    provenance = run("inflation")[1]
    assert asked_of_fred(fred) == [name]
    (substitute,) = substitutes(pd.read_csv(io.StringIO(provenance.to_csv(index=False))))
    assert (
        substitute.difference
        == f"Missing: MVATOTASSS. Not the pinned copy: {name} (replaced by a download from FRED)."
    )
    assert substitute.difference in caveat(provenance)


def test_a_column_of_fred_md_that_replaces_a_pinned_copy_is_named(mirrored, fred, run, caplog):
    fred.replies[PINS["WTISPLC"].url_path] = fred.replies["id=WTISPLC"] = [404]
    provenance = run("inflation")[1]
    assert "Not the pinned copy: WTISPLC (replaced by its column in FRED-MD 2023-02)." in caveat(provenance)
    assert "WTISPLC (used): not the pinned copy, but its column in FRED-MD 2023-02." in caplog.text


def test_a_users_own_files_go_before_the_pinned_copies(mirrored, copies_in_folder, folder, fred, run):
    for name in ("AWHI", "MVATOTASSS"):
        (folder / f"fred/{name}.csv").write_bytes(fred.replies[f"id={name}"][0])
    provenance = run("inflation")[1]
    (substitute,) = substitutes(provenance)
    assert substitute.difference == "Not the pinned copy: AWHI (replaced by your own file)."
    assert "take yours out" in advice(provenance)
    assert fred.requests == []


def test_the_advice_for_several_datasets_says_each_thing_once(mirrored, later_vintage, run, monkeypatch):
    assert advice(run("growth")[1]) == ""
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local")
    text = advice(pd.concat([run(name)[1] for name in ("fred_md", "inflation", "growth")], ignore_index=True))
    parts = ["--forcerun dataset", "fred-md/2023-02.csv", "fred/<ID>.csv", GROWTH_WORKBOOK]
    assert [text.count(part) for part in parts] == [1, 1, 1, 1]


def test_latest_asks_fred_for_all_but_the_users_own_files(mirrored, copies_in_folder, folder, fred, run):
    (folder / "fred/AWHI.csv").write_bytes(fred.replies["id=AWHI"][0])
    fred.replies["id=TCU"] = fred.replies["id=UNRATE"] = [404]
    provenance = run("inflation", inflation_vintage="latest")[1]
    assert len(provenance.query("status == 'used'")) == 24
    others = provenance[provenance["source"] != "fred"]
    assert dict(others["file"]) == {"AWHI": "AWHI.csv", "TCU": "TCU.csv", "UNRATE": "2023-02.csv"}
    assert list(others["note"].str.startswith("not FRED's current")) == [False, True, True]


@pytest.mark.parametrize(
    ("settings", "sources"),
    [
        ({"strict": True}, ["mirror", "mirror", "fred"]),
        ({"fred_md_vintage": "2023-03"}, ["local", "fred", "fred"]),  # as in releases 0.1 and 0.2
        ({"fred_md_vintage": "2023-03", "inflation_vintage": "pinned"}, ["local", "mirror", ""]),
    ],
)
def test_the_other_settings_decide_what_is_sought(mirrored, later_vintage, run, settings, sources):
    assert list(run("inflation", **settings)[1].loc[["CPIAUCSL", "TCU", "MVATOTASSS"], "source"]) == sources


def test_downloads_kept_by_the_second_release_are_used_without_a_request(
    as_the_papers, workbook, fred, run, tmp_path, monkeypatch
):
    kept = tmp_path / "cache/mirror"
    kept.mkdir(parents=True)
    for name, content in {".lock": b"", "2023-02.csv": as_the_papers, GROWTH_WORKBOOK: workbook}.items():
        (kept / name).write_bytes(content)
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "mirror")
    for dataset in ("fred_md", "growth"):
        assert set(run(dataset, strict=True)[1]["source"]) == {"mirror"}
    assert fred.requests == []


def test_the_papers_file_goes_before_a_substitute_from_an_earlier_source_and_is_downloaded_once(
    mirrored, later_vintage, fred, run
):
    assert run("fred_md", strict=True)[1].loc["RPI", "source"] == "mirror"
    assert run("inflation")[1].loc["UNRATE", "source"] == "mirror"
    assert fred.requests.count(f"/mirror/{PINS[FRED_MD].url_path}") == 1


def test_an_edited_file_gives_way_with_advice_that_works(
    mirrored, folder, workbook, run, caplog, monkeypatch
):
    (folder / "DataVulnerability.csv").write_bytes(workbook.replace(b"2.5", b"3.5"))
    assert set(run("growth")[0]["growth"]) == {2.5}
    assert "To use yours, set DENSITYPATHS_SOURCES=local." in caplog.text
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local")
    assert set(run("growth")[0]["growth"]) == {3.5}


def test_a_copy_with_other_numbers_is_neither_used_nor_kept(
    mirrored, folder, fred, workbook, run, tmp_path, caplog
):
    fred.replies[PINS[GROWTH_WORKBOOK].url_path] = [workbook.replace(b"2.5", b"3.5")]
    assert run("growth")[1].loc["nfci", "file"] == "NFCI.csv"
    assert "its numbers are not those pinned for DataVulnerability.xls" in caplog.text
    assert not list((tmp_path / "cache").rglob("*.xls"))


@pytest.mark.parametrize("vintage", ["2019-10", "latest"])
def test_the_mirror_stands_in_for_no_other_vintage(mirrored, run, vintage):
    with pytest.raises(Unavailable, match="mirror: it has only the vintage 2023-02"):
        run("fred_md", fred_md_vintage=vintage)
