import os
import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from synthetic_data import TABLES

from densitypaths.replication.data import paper_files
from densitypaths.replication.data.access import Access, Patience
from densitypaths.replication.data.prepare import DatasetSettings, prepare
from densitypaths.replication.data.provenance import numbers_sha256
from densitypaths.replication.data.readers import read_fred_md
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
def as_the_papers(simulated_fred_md, monkeypatch):
    """Let the simulated FRED-MD pass for the paper's, and return its bytes."""
    file, numbers = simulated_fred_md
    monkeypatch.setattr(paper_files, "FRED_MD_SHA256", file.sha256)
    monkeypatch.setattr(paper_files, "FRED_MD_NUMBERS", numbers)
    return file.content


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
        patience = Patience(interval=0, backoff=0.001, longest_wait=2)
        self.access = Access(f"{base}/api", f"{base}/graph", f"{base}/md", f"{base}/mirror", patience)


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

    def prepared(dataset, **settings):
        asked = DatasetSettings(**SAMPLES[dataset] | settings)
        tables = prepare(dataset, asked, TABLES, tmp_path / "cache", fred.access, tmp_path / "retry.json")
        return tables[0].set_index("period"), tables[1].set_index("series", drop=False)

    return prepared
