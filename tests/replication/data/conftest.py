import os
import shutil
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pandas as pd
import pytest
from synthetic_data import TABLES

from densitypaths.replication.data.access import DownloadSettings, RetryPolicy
from densitypaths.replication.data.folder import GROWTH_WORKBOOK
from densitypaths.replication.data.pinned import FRED_MD, PINS
from densitypaths.replication.data.prepare import DatasetSettings, prepare
from densitypaths.replication.data.provenance import numbers_sha256
from densitypaths.replication.data.readers import read_fred_md, read_growth_workbook, read_series
from densitypaths.replication.data.source import DataFile

REAL_FOLDER = os.environ.get("DENSITYPATHS_DATA")
SAMPLES = {
    "fred_md": {"start": "1972-11", "end": "2019-12"},
    "inflation": {"start": "1960-01", "end": "2022-12"},
    "growth": {"start": "1973Q1", "end": "2015Q4"},
}


@pytest.fixture(autouse=True)
def no_data_folder(monkeypatch):
    monkeypatch.delenv("DENSITYPATHS_DATA", raising=False)


@pytest.fixture
def folder(simulated_folder, tmp_path, monkeypatch):
    """A copy of the simulated data, named in DENSITYPATHS_DATA."""
    copy = shutil.copytree(simulated_folder, tmp_path / "my données")
    monkeypatch.setenv("DENSITYPATHS_DATA", str(copy))
    return copy


@pytest.fixture(scope="session")
def simulated_fred_md(simulated_folder):
    file = DataFile("local", "2023-02.csv", (simulated_folder / "fred-md/2023-02.csv").read_bytes())
    return file, numbers_sha256(read_fred_md(file)[0])


@pytest.fixture
def pin(monkeypatch):
    """Lets these observations pass for those of a pinned input."""
    return lambda name, observations: monkeypatch.setitem(
        PINS, name, replace(PINS[name], numbers=numbers_sha256(observations))
    )


@pytest.fixture
def as_the_papers(simulated_fred_md, monkeypatch):
    """Let the simulated FRED-MD pass for the paper's, and return its bytes."""
    file, numbers = simulated_fred_md
    monkeypatch.setitem(PINS, FRED_MD, replace(PINS[FRED_MD], numbers=numbers))
    return file.content


@pytest.fixture
def later_vintage(folder):
    """The folder has FRED-MD 2023-03, a month longer, in place of 2023-02, and no monthly series."""
    path = (folder / "fred-md/2023-02.csv").rename(folder / "fred-md/2023-03.csv")
    text = path.read_text()
    path.write_text(text + text.splitlines(keepends=True)[-1].replace("1/1/2023", "2/1/2023"))
    for series in list((folder / "fred").iterdir()):
        if series.stem not in ("NFCI", "A191RL1Q225SBEA"):
            series.unlink()
    return path


def monthly_file(name, last_month):
    months = pd.date_range("1958", last_month, freq="MS", name="observation_date")
    return pd.Series(range(1, len(months) + 1), months, name=name).to_csv().encode()


@pytest.fixture(scope="session")
def single_series():
    """For each series of Inflation-at-Risk, a file to pin and a later one."""
    names = [*pd.read_csv(TABLES / "inflation_predictors.csv")["series"], "USACPIALLMINMEI"]
    old, new = (monthly_file("NAME", last_month) for last_month in ("2023-06", "2024-06"))
    return {name: [content.replace(b"NAME", name.encode()) for content in (old, new)] for name in names}


@pytest.fixture
def copies(single_series, pin):
    """Let simulated files pass for the ten pinned series, and return their bytes."""
    files = {name: single_series[name][0] for name in PINS if name in single_series}
    values = read_series(DataFile("", "", files["TCU"]), "TCU")
    for name in files:
        pin(name, values.to_frame(name))
    return files


@pytest.fixture
def workbook(pin):
    """A table that passes for DataVulnerability.xls."""
    frame = pd.DataFrame({"A191RL1Q225SBEA": 2.5, "NFCI": 0.5}, pd.date_range("1973", periods=175, freq="QS"))
    content = frame.to_csv(index_label="date", lineterminator="\n").encode()
    pin(GROWTH_WORKBOOK, read_growth_workbook(DataFile("", "", content)))
    return content


@pytest.fixture
def internet(fred, as_the_papers, copies, single_series, monkeypatch):
    """The mirror has FRED-MD and the ten series, TCU within a G.17 release. FRED has later vintages."""
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local,fred,mirror")
    dates, values = zip(*(line.split(",") for line in copies["TCU"].decode().split()[1:]), strict=True)
    release = [
        ['"Descriptions:"', '"Series Name:"', "1957-12", *(date[:7] for date in dates)],
        ['"Total index; s.a. IP"', "IP.B50001.S", "1", *reversed(values)],
        ['"Total index; s.a. CAPUTL"', "CAPUTL.B50001.S", "", *values],
    ]
    served = copies | {FRED_MD: as_the_papers, "TCU": "\r\n".join(map(",".join, release)).encode()}
    fred.replies = {PINS[name].url_path: [content] for name, content in served.items()} | {"/md/": [403]}
    fred.replies |= {f"id={name}": [later] for name, (_, later) in single_series.items()}


@pytest.fixture
def real_folder(monkeypatch):
    if not REAL_FOLDER:
        pytest.skip("DENSITYPATHS_DATA is not set")
    monkeypatch.setenv("DENSITYPATHS_DATA", REAL_FOLDER)
    return Path(REAL_FOLDER).resolve()


class MockFred(ThreadingHTTPServer):
    """Answers a path that holds a key of `replies` with its replies in turn, the last for ever; else 404.

    A reply is a body, a status, (status, headers, body), or a function of the request handler.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), MockHandler)
        self.replies, self.requests, self.closing = {}, [], threading.Event()
        base = f"http://127.0.0.1:{self.server_port}"
        policy = RetryPolicy(request_interval=0, first_backoff=0.001, max_retry_after=2)
        self.access = DownloadSettings(f"{base}/api", f"{base}/graph", f"{base}/md", f"{base}/mirror", policy)


class MockHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        replies = next((replies for key, replies in self.server.replies.items() if key in self.path), [404])
        reply = replies.pop(0) if len(replies) > 1 else replies[0]
        if callable(reply):
            reply(self)
            return
        if isinstance(reply, int):
            reply = (reply, {}, b"<html>Error</html>")
        status, headers, body = (200, {}, reply) if isinstance(reply, bytes) else reply
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def fred():
    with MockFred() as server:
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def run(tmp_path, fred):
    """`prepare` on the paper's sample, with both tables indexed."""

    def prepared(dataset, tables=TABLES, **settings):
        asked = DatasetSettings(**SAMPLES[dataset] | settings)
        made = prepare(dataset, asked, tables, tmp_path / "cache", fred.access, tmp_path / "retry.json")
        return made[0].set_index("period"), made[1].set_index("series", drop=False)

    return prepared
