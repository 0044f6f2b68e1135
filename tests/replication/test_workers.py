"""The joblib workers inside a job."""

import math
import os
import subprocess
import sys

import pytest

from densitypaths.replication.running.iterations import map_in_workers

KILLS_A_WORKER = """
import os, signal, time
from densitypaths.replication.running.iterations import map_in_workers

def task(number):
    time.sleep(0.05)
    if number == 3:
        os.kill(os.getpid(), signal.SIGKILL)

map_in_workers(task, range(8), 2, "test")
"""


def process_id(_):
    return os.getpid()


@pytest.mark.parametrize("count", [0, 1, 7, 150])
def test_results_keep_the_order_of_the_items(count):
    assert map_in_workers(math.sqrt, range(count), 3, "test") == [math.sqrt(n) for n in range(count)]


def test_systems_that_do_not_fork_give_the_same_results(monkeypatch):
    map_in_workers(abs, range(2), 2, "test")  # joblib must be imported on the true platform
    monkeypatch.setattr("densitypaths.replication.running.iterations._CAN_FORK", False)
    assert map_in_workers(math.sqrt, range(9), 2, "test") == [math.sqrt(n) for n in range(9)]


@pytest.mark.skipif(sys.platform != "linux", reason="only forked workers can find this module's functions")
def test_the_work_is_done_in_other_processes():
    assert os.getpid() not in map_in_workers(process_id, range(6), 2, "test")


def test_an_error_in_a_worker_reaches_the_job():
    with pytest.raises(ValueError):
        map_in_workers(math.sqrt, [4, 1, -1, 9], 2, "test")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its workers")
def test_a_killed_worker_ends_the_job_with_a_message():
    done = subprocess.run([sys.executable, "-c", KILLS_A_WORKER], capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and "lack of memory" in done.stderr
