"""The built wheel, away from the checkout, without the workflow's packages and with nowhere to keep compiled code."""

import os
import subprocess
import sys
import zipfile

import pytest

PROGRAM = """
import sys

for name in ("snakemake", "fredapi", "pydantic", "tenacity", "seaborn", "yaml"):
    sys.modules[name] = None

import densitypaths as dp
from densitypaths.cli.commands import main

assert "site" in dp.__file__ and all(getattr(dp, name) for name in dp.__all__)
files = "demo/forecasts.csv --actuals demo/actuals.csv --input growth --target annual-average --since 2010Q1"
for arguments in ("example demo", f"transform {files}", f"evaluate {files} --draws 128"):
    main(arguments.split(), standalone_mode=False)
"""


@pytest.mark.skipif(os.name == "nt", reason="the folders of caches are blocked through HOME")
def test_the_wheel_works_from_a_place_that_cannot_be_written(repository, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=repository, check=True, capture_output=True)
    site, home = tmp_path / "site é", tmp_path / "home"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    # Permissions do not stop root, but a file in a folder's place does.
    for path in (home, *(module.with_name("__pycache__") for module in site.rglob("__init__.py"))):
        path.touch()
    environment = {"PYTHONPATH": str(site), "HOME": str(home), "PATH": os.environ["PATH"]}
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "Set NUMBA_CACHE_DIR" in done.stderr
    assert {"quantiles.csv", "fan.png", "report.html"} < {path.name for path in (tmp_path / "out").iterdir()}
