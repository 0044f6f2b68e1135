import importlib.util
import os
import subprocess
import sys
from types import SimpleNamespace

import numpy as np

from densitypaths.compiled import stored_beside

PROGRAM = """
import hashlib
import numpy as np
from densitypaths import fit_skewt
from densitypaths.models.quantile import lasso_qr

rng, levels = np.random.default_rng(0), [0.05, 0.25, 0.5, 0.75, 0.95]
fit = fit_skewt(levels, np.sort(rng.normal(size=(200, 5))))
slopes = lasso_qr(rng.normal(size=(180, 25)), rng.normal(size=180), levels, np.ones((5, 25)))
print(hashlib.sha256(fit.cdf(0.3).tobytes() + slopes.tobytes()).hexdigest())
"""
SCALING = """
from densitypaths.compiled import kernel

FACTOR = {factor}

@kernel
def scaled(x):
    return FACTOR * x
"""


def test_the_process_that_compiles_and_one_that_finds_the_cache_agree_to_the_bit(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first = subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment, text=True)
    compiled = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.nbc")}
    assert compiled and len(first.strip()) == 64
    assert subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment, text=True) == first
    assert {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.nbc")} == compiled


def test_an_edit_that_keeps_the_files_date_and_size_is_compiled_anew(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    path = tmp_path / "edited.py"
    for factor, found_in_cache in ((2, False), (3, False), (2, True)):
        path.write_text(SCALING.format(factor=factor))
        os.utime(path, (1e9, 1e9))
        spec = importlib.util.spec_from_file_location("edited", path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "edited", module)
        spec.loader.exec_module(module)
        assert module.scaled(10) == 10 * factor
        assert bool(module.scaled.stats.cache_hits) == found_in_cache


def test_a_stored_table_is_computed_once_and_again_if_its_file_is_cut_short(tmp_path):
    used = SimpleNamespace(stats=SimpleNamespace(cache_path=str(tmp_path)), py_func=stored_beside)
    calls = []

    def table():
        calls.append(1)
        return np.arange(100.0)

    for expected_calls, cut_short in ((1, False), (1, True), (2, False), (2, False)):
        np.testing.assert_array_equal(stored_beside(used)(table)(), np.arange(100.0))
        assert len(calls) == expected_calls
        if cut_short:
            path = next(tmp_path.glob("*.npy"))
            path.write_bytes(path.read_bytes()[:300])
