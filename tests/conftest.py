from pathlib import Path

import pytest
import yaml
from synthetic_data import write_data_folder
from threadpoolctl import threadpool_limits

pytest_plugins = ["forecaster_fixtures"]


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    """As in every workflow job."""
    with threadpool_limits(1):
        yield


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[1]


@pytest.fixture
def paper_config(repository):
    return yaml.safe_load((repository / "config" / "config.yaml").read_text())


@pytest.fixture(scope="session")
def simulated_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated")
    write_data_folder(folder)
    return folder
