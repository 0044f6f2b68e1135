import datetime
import gzip
import hashlib
import io
import logging
import os
import socket
import sys
import time
import traceback
import venv
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import pytest

from densitypaths.errors import DensityPathsError
from densitypaths.replication.data import packaged
from densitypaths.replication.data.allowed import allowed_sources
from densitypaths.replication.data.fred import FredSource
from densitypaths.replication.data.readers import read_fred_md
from densitypaths.replication.data.source import DataFile, Unavailable
from densitypaths.replication.since_the_paper.settings import later_data

KEY = "0123456789abcdef" * 2
CSV = b"observation_date,TCU\n2000-01-01,80.5\n2000-02-01,\n2000-03-01,81.0\n"
XML = (
    b'<observations count="3"><observation date="2000-01-01" value="80.5"/>'
    b'<observation date="2000-02-01" value="."/><observation date="2000-03-01" value="81.0"/></observations>'
)
FRED_MD = b"sasdate,RPI,GS1\r\nTransform:,5,2\r\n1/1/1959,1,2\r\n2/1/1959,3,4\r\n"


def hang(handler):
    handler.server.closing.wait(5)


def hang_up(handler):
    handler.close_connection = True


def trickle(handler):
    handler.send_response(200)
    handler.end_headers()
    while not handler.server.closing.wait(0.01):
        handler.wfile.write(b"1")


def stop_in_mid_line(handler):
    handler.send_response(200)
    handler.end_headers()
    handler.wfile.write(CSV[:-4])


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def kept(tmp_path):
    return [path.name for path in (tmp_path / "cache").rglob("*") if path.is_file() and path.name != ".lock"]


@pytest.fixture
def client(fred, tmp_path):
    def make(key="", **policy):
        access = replace(fred.access, retry_policy=replace(fred.access.retry_policy, **policy))
        return FredSource(tmp_path / "cache", access, key)

    return make


@pytest.fixture(params=["", KEY], ids=["keyless", "api"])
def key(request):
    return request.param


@pytest.mark.parametrize("fault", [500, 429, b"", stop_in_mid_line, (200, {"Content-Length": 999}, CSV[:40])])
def test_temporary_faults_are_retried(fred, client, key, fault):
    fred.replies["TCU"] = [fault, XML if key else CSV]
    assert client(key).series("TCU").content.replace(b"\r", b"") == CSV
    assert len(fred.requests) == 2
    assert (f"api_key={KEY}" in fred.requests[0]) == bool(key)


@pytest.mark.parametrize(
    ("fault", "message", "requests", "is_final"),
    [
        (403, "answered 403", 1, True),
        (404, "answered 404", 1, False),
        (429, "answered 429", 4, True),
        (500, "answered 500", 4, False),
        ((429, {"Retry-After": "3600"}, b""), "asked for 3600 s", 1, True),
        ((429, {"Retry-After": "Fri, 31 Dec 2100 00:00:00 GMT"}, b""), "429 and asked for", 1, True),
        (hang, "timed out", 2, False),
        (hang_up, "hung up", 2, False),
        ((200, {"Content-Length": 999}, CSV[:40]), "cut the download off", 4, False),
        (b"\n<!DOCTYPE html><title>Access denied</title>", "a web page", 1, False),
        ((400, {}, f'<error code="400" message="No series. {KEY}"/>'.encode()), "No series", 1, False),
    ],
)
def test_lasting_faults(fred, client, tmp_path, caplog, key, fault, message, requests, is_final):
    caplog.set_level(logging.DEBUG)
    fred.replies["="] = [fault]
    fred_source = client(key, read_timeout=0.15 if fault is hang else 5)
    with pytest.raises(Unavailable, match=message) as failure:
        fred_source.series("TCU")
    assert len(fred.requests) == requests
    assert kept(tmp_path) == []
    if key:
        assert KEY not in caplog.text + "".join(traceback.format_exception(failure.value))
    with pytest.raises(Unavailable, match=message):
        fred_source.series("AWHI")
    assert (len(fred.requests) == requests) == is_final


def test_a_server_counts_as_down_after_three_failed_files_in_a_row(fred, client):
    fred.replies = {"TCU": [CSV], "=": [500]}
    fred_source = client(max_attempts=1)
    for name in ("A", "B", "TCU", "C", "D", "E", "F"):
        with suppress(Unavailable):
            fred_source.series(name)
    assert [request.split("=")[1] for request in fred.requests] == ["A", "B", "TCU", "C", "D", "E"]


def test_an_endless_trickle_is_cut_short(fred, client):
    fred.replies["TCU"] = [trickle]
    with pytest.raises(Unavailable, match="did not finish"):
        client(transfer_timeout=0.05).series("TCU")


def test_a_refused_connection(fred, tmp_path, key, caplog):
    caplog.set_level(logging.DEBUG)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(Unavailable, match="could not be reached") as failure:
            FredSource(tmp_path, replace(fred.access, api=url, graph=url), key).series("TCU")
    assert KEY not in caplog.text + "".join(traceback.format_exception(failure.value))


def test_retry_after_is_obeyed(fred, client):
    fred.replies["TCU"] = [(429, {"Retry-After": "1"}, b""), CSV]
    start = time.monotonic()
    assert client().series("TCU").content == CSV
    assert time.monotonic() - start >= 1


def test_empty_or_garbled_series(fred, client):
    fred.replies = {"api": [b'<observations count="0"></observations>'], "graph": [b"observation_date,TCU\n"]}
    with pytest.raises(Unavailable, match="sent no data"):
        client(KEY).series("TCU")
    with pytest.raises(Unavailable, match="no rows"):
        client().series("TCU")
    fred.replies = {"api": [XML[:-20]]}
    with pytest.raises(Unavailable, match="something other than observations"):
        client(KEY).series("TCU")


def test_a_bad_key_is_reported_and_done_without(fred, client, caplog):
    error = b'<error code="400" message="Bad Request.  The value for variable api_key is not registered."/>'
    fred.replies = {"/api/": [(400, {}, error)], "graph": [CSV]}
    assert client(KEY).series("TCU").content == CSV
    assert "FRED rejected the key in FRED_API_KEY" in caplog.text


def test_jobs_share_the_rate_limit(fred, client):
    names = ["TCU", "AWHI", "MORTG"]
    fred.replies = {name: [CSV.replace(b"TCU", name.encode())] for name in names}
    start = time.monotonic()
    with ThreadPoolExecutor(3) as jobs:
        list(jobs.map(lambda name: client(request_interval=0.1).series(name), names))
    assert time.monotonic() - start >= 0.3


def test_a_kept_series_serves_only_if_it_is_whole_and_a_new_download_fails(fred, client, tmp_path, caplog):
    newer = CSV + b"2000-04-01,82\n"
    fred.replies["TCU"] = [CSV, 403, newer, 403]
    client().series("TCU")
    assert client().series("TCU").content == CSV
    assert "Using the earlier download" in caplog.text
    assert client().series("TCU").content == newer
    (tmp_path / "cache/TCU.csv").write_bytes(b"")
    with pytest.raises(Unavailable, match="403"):
        client().series("TCU")


def test_an_unusable_cache_folder(client, tmp_path):
    (tmp_path / "cache").touch()
    with pytest.raises(DensityPathsError, match="Cannot keep downloads"):
        client().series("TCU")


def test_a_renamed_archive_is_found_and_its_member_checked(fred, client, tmp_path, pin):
    member = FRED_MD + b"\r\n"  # other bytes, with the same numbers
    archive = zipped({"v/2023-01.csv": b"", "__MACOSX/v/._2023-02.csv": b"", "v/2023-02.csv": member})
    fred.replies = {"to-2024-12.zip": [archive[:-30], archive], "zip": [b"<html>Moved</html>"]}
    with pytest.raises(Unavailable, match="the archive is damaged"):
        client().fred_md("2023-02")
    with pytest.raises(Unavailable, match="numbers are not those of FRED-MD 2023-02"):
        client().fred_md("2023-02")
    assert kept(tmp_path) == []
    pin("FRED-MD", read_fred_md(DataFile("", "", FRED_MD))[0])
    assert client().fred_md("2023-02").content == member


def test_the_latest_vintage_is_the_newest_dated_file(fred, client):
    month = datetime.date.today().replace(day=1) - datetime.timedelta(days=40)
    fred.replies[f"{month:%Y-rev-%m}-md.csv"] = [FRED_MD]
    assert client().fred_md("latest").vintage == f"{month:%Y-%m}"


def test_with_no_source_the_message_says_what_to_do(fred, run, monkeypatch):
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local,fred")
    fred.replies["/"] = [403]
    with pytest.raises(Unavailable) as failure:
        run("fred_md")
    for part in (
        "local: DENSITYPATHS_DATA is not set",
        "answered 403",
        "In a browser",
        "fred-md/2023-02.csv",
    ):
        assert part in str(failure.value)
    assert len(fred.requests) == 1


def test_each_input_comes_from_the_first_source_that_has_it(folder, as_the_papers, fred, run, monkeypatch):
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local,fred")
    monkeypatch.setenv("FRED_API_KEY", KEY)
    (folder / "fred/TCU.csv").unlink()
    fred.replies["TCU"] = [XML]
    provenance = run("inflation")[1]
    assert list(provenance.loc[provenance["source"] != "local", "series"]) == ["TCU"]
    assert KEY not in provenance.to_csv()


@pytest.fixture
def wheel(simulated_fred_md, tmp_path, monkeypatch):
    """A wheel that carries FRED-MD, in a folder where pip looks."""
    content = zipped(
        {
            "carrier/datasets/data/us_fred_md.csv.gz": gzip.compress(simulated_fred_md[0].content, 1),
            "carrier-1.0.dist-info/METADATA": "Metadata-Version: 2.1\nName: carrier\nVersion: 1.0\n",
            "carrier-1.0.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        }
    )
    (tmp_path / "carrier-1.0-py3-none-any.whl").write_bytes(content)
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    return packaged.Wheel("carrier", "1.0", hashlib.sha256(content).hexdigest())


@pytest.mark.skipif(os.name == "nt", reason="the environment's interpreter is looked for in bin/")
def test_packaged_data_comes_to_an_environment_without_pip(wheel, tmp_path, monkeypatch):
    venv.create(tmp_path / "bare", symlinks=True)
    monkeypatch.setattr(packaged.sys, "executable", str(tmp_path / "bare/bin/python"))
    monkeypatch.setitem(sys.modules, "pip", None)
    monkeypatch.setattr(packaged, "FRED_MD_WHEEL", wheel)
    assert packaged.PackagedSource(tmp_path / "cache").fred_md("latest").content.startswith(b"sasdate,RPI")
    assert not list((tmp_path / "bare").rglob("site-packages/*"))


def test_downloads_kept_by_the_first_release_are_used(as_the_papers, wheel, fred, run, tmp_path, monkeypatch):
    cache = tmp_path / "cache"
    for source in ("fred", "packaged"):
        (cache / source).mkdir(parents=True)
        (cache / source / ".lock").touch()
    (cache / "fred/2023-02.csv").write_bytes(as_the_papers.replace(b"\n", b"\r\n"))
    (cache / "fred/TCU.csv").write_bytes(CSV)
    (tmp_path / "carrier-1.0-py3-none-any.whl").rename(cache / "packaged/carrier-1.0.zip")
    monkeypatch.setattr(packaged, "FRED_MD_WHEEL", wheel)
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local,fred,packaged")
    assert run("fred_md", strict=True)[1].loc["RPI", "source"] == "fred"
    _, kept_series, kept_wheels = allowed_sources(cache, fred.access)
    assert kept_wheels.fred_md("latest").content == as_the_papers
    assert fred.requests == []
    assert kept_series.series("TCU").content == CSV


def test_packaged_data_comes_through_pip(wheel, fred, run, tmp_path, monkeypatch):
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "fred,packaged")
    fred.replies["/"] = [403]
    with pytest.raises(Unavailable, match="packaged: pip could not download"):
        run("fred_md")
    monkeypatch.setattr(packaged, "FRED_MD_WHEEL", packaged.Wheel("carrier", "1.0", "0" * 64))
    with pytest.raises(Unavailable, match="SHA-256 is not the one pinned"):
        run("fred_md")
    assert kept(tmp_path) == []
    monkeypatch.setattr(packaged, "FRED_MD_WHEEL", wheel)
    assert list(run("fred_md")[1].loc["RPI", ["source", "vintage"]]) == ["packaged", "2026-08"]

    fred.replies = {"id=UNRATE": [CSV.replace(b"TCU", b"UNRATE")]}
    assert list(run("inflation")[1].loc[["UNRATE", "INDPRO"], "source"]) == ["fred", "packaged"]


def test_the_later_data_are_the_pinned_ones_whatever_else_is_at_hand(
    internet, later_vintage, fred, run, monkeypatch
):
    settings = later_data("1960-01").model_dump()
    with pytest.raises(Unavailable, match="Add packaged to DENSITYPATHS_SOURCES"):
        run("fred_md", **settings)
    with pytest.raises(Unavailable, match="Add packaged to DENSITYPATHS_SOURCES"):
        run("growth", **later_data("1973Q1").model_dump())

    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local,fred,mirror,packaged")
    without_sentiment = later_vintage.read_bytes().replace(b"UMCSENTx", b"OTHER")
    monkeypatch.setattr(packaged.PackagedSource, "_member", lambda *_: gzip.compress(without_sentiment, 1))
    vintages = run("inflation", **settings)[1].loc[["CPIAUCSL", "UMCSENT", "TCU", "MVATOTASSS"], "vintage"]
    assert list(vintages) == ["2026-08", "2023-02", "copy of January 2023", ""]
    assert not [request for request in fred.requests if request.startswith("/graph")]
