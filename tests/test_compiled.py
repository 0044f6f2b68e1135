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


def test_processes_that_compile_wait_or_find_the_cache_agree_to_the_bit(tmp_path):
    def start():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.Popen(
            [sys.executable, "-c", PROGRAM], env=environment, stdout=subprocess.PIPE, text=True
        )

    answers = [process.communicate()[0] for process in (start(), start())] + [start().communicate()[0]]
    assert len(set(answers)) == 1
    assert len(answers[0].strip()) == 64
    assert any(tmp_path.rglob("*.nbi"))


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
