"""Runs that are killed, extended, edited, or cannot write."""

import os
import shutil
import signal
import time

import pandas as pd
import pytest
from project_copy import Project


@pytest.fixture
def project(repository, tmp_path):
    return Project(repository, tmp_path, "")


def grid(iterations, chunk, *settings):
    return (
        "grid_table",
        "--config",
        f"robustness={{iterations: {iterations}, chunk: {chunk}, t_r: [25]}}",
        "threads=1",
        *settings,
    )


def test_a_killed_run_resumes_from_its_finished_chunks_with_the_same_result(project):
    chunks = project.output / "results/robustness/chunks"
    logs = project.output / "results/logs/robustness/grid"
    process = project.start(*grid(180, 60))
    while len(started := list(logs.glob("*.log"))) < 3:  # on two cores, the third starts once another is done
        assert process.poll() is None
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    finished = {path: path.stat().st_mtime_ns for path in chunks.glob("*.npz")}
    # As if the kill had come while its output was being written.
    (chunks / f"{max(started, key=os.path.getmtime).stem}.npz").write_bytes(b"PK")
    assert not (project.output / "results/robustness/summary.csv").exists()

    project.run(*grid(180, 60))
    assert any(path.stat().st_mtime_ns == written for path, written in finished.items())
    project.run(*grid(180, 180, "output_dir=whole"), "--cores", "1")
    summary = "results/robustness/summary.csv"
    assert (project.output / summary).read_bytes() == (project.folder / "whole" / summary).read_bytes()
    assert project.run(*grid(240, 60), "-n").count("rule grid_chunk:") == 1


def test_a_result_follows_the_content_of_its_code_and_of_its_files_and_never_a_date(project):
    table = project.output / "results/ar_example/summary.csv"

    def gains(**environment):
        project.printed = project.run("ar_example_gains", **environment)
        return pd.read_csv(table)["gain"]

    right = gains()
    earlier_results = table.read_bytes()
    with project.edited("src/densitypaths/replication/ar_example/gains.py", "100 *", "200 *"):
        refusal = project.run("ar_example_gains", succeeds=False)
        assert "differs from this project's" in refusal and "ar_example/gains.py" in refusal
        pd.testing.assert_series_equal(gains(**project.own_code), 2 * right)
        table.write_bytes(earlier_results)  # as when other results are unpacked over these
        pd.testing.assert_series_equal(gains(**project.own_code), 2 * right)
        assert "made again: runs/quick/results/ar_example/summary.csv" in project.printed
    assert gains(**project.own_code).equals(right)

    # Checking out another commit and this one again leaves the script with a new date.
    os.utime(project.folder / "workflow/scripts/ar_example/ar_example_gains.py")
    assert project.pending("ar_example_gains") == set()

    # A table without a record is not trusted, even if it is the newest file.
    shutil.rmtree(project.folder / ".snakemake")
    assert project.pending("ar_example_gains") == {"ar_example_gains"}
    os.utime(table)
    assert project.pending("ar_example_gains") == {"ar_example_gains"}


def test_a_full_disk_leaves_no_figure_and_the_next_run_completes(project):
    resource = pytest.importorskip("resource")

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (80_000, 80_000))

    assert "cannot be written" in project.run("fig01", succeeds=False, before=limit_file_size)
    assert list((project.output / "figures").glob("*")) == []
    project.run("fig01")
    assert len(list((project.output / "figures").glob("fig01*"))) == 2


def test_a_folder_that_cannot_be_made_fails_the_run(project):
    project.output.mkdir(parents=True)
    (project.output / "figures").write_text("in the way")
    message = project.run("fig01", succeeds=False)
    assert "figures: is a file" in message and "Building DAG" not in message
    assert (project.output / "figures").read_text() == "in the way"
