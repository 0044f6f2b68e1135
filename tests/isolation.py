"""A pytest plugin: no test, doctest or process that they start reaches beyond this machine or writes into the clone."""

import socket

import pytest

from densitypaths.replication.data.access import ADDRESS_VARIABLES

PROXY_VARIABLES = ("http_proxy", "https_proxy", "all_proxy")


@pytest.fixture(scope="session", autouse=True)
def offline():
    """Every request but those to loopback goes to a proxy that is not there: a port that is held, and never listens."""
    with socket.socket() as dead_end, pytest.MonkeyPatch.context() as patch:
        dead_end.bind(("127.0.0.1", 0))
        proxy = f"http://127.0.0.1:{dead_end.getsockname()[1]}"
        for name, value in {**dict.fromkeys(PROXY_VARIABLES, proxy), "no_proxy": "127.0.0.1"}.items():
            patch.setenv(name, value)
            patch.setenv(name.upper(), value)
        patch.setenv("PIP_NO_INDEX", "1")
        patch.setenv("UV_OFFLINE", "1")
        patch.setenv("DENSITYPATHS_SOURCES", "local")
        for name in ("FRED_API_KEY", *ADDRESS_VARIABLES.values()):
            patch.delenv(name, raising=False)
        yield proxy


@pytest.fixture(autouse=True)
def doctests_in_an_empty_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
