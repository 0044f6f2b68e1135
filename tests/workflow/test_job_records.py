"""A job runs again unless its outputs are the ones that it wrote, from the inputs that are there now."""

import os
import shutil

import pytest
from project_copy import Project

from densitypaths.replication.running import job_records
from densitypaths.replication.running.job_records import checksums, plan_job, record_job

TABLE = "results/ar_example/summary.csv"


@pytest.fixture
def plan(tmp_path):
    """Plan a finished job, as a new call of Snakemake would. The job read in.csv and wrote out.csv."""
    files = [tmp_path / "in.csv", tmp_path / "out.csv"]
    for path in files:
        path.write_text("1")

    def plan_anew(listing_text="code"):
        job_records._checksum_once.cache_clear()
        return plan_job(tmp_path / "job", listing_text)

    record_job(plan_anew().listing, checksums(files[:1]), checksums(files[1:]))
    return plan_anew


@pytest.mark.parametrize("name", ["in.csv", "out.csv"])
def test_a_changed_file_gives_another_listing_until_it_is_restored(plan, tmp_path, name):
    finished = plan()
    (tmp_path / name).write_text("2")
    assert plan().listing != finished.listing
    assert (name in plan().warning) == (name == "out.csv")
    (tmp_path / name).write_text("1")
    assert plan() == finished


def test_other_code_gives_another_listing_and_a_missing_file_does_not(plan, tmp_path):
    finished = plan()
    assert plan("other code").listing != finished.listing
    (tmp_path / "in.csv").unlink()
    assert plan() == finished


def test_results_unpacked_over_a_run_of_other_code_are_made_again(repository, tmp_path):
    project = Project(repository, tmp_path, "")
    table, earlier = project.output / TABLE, tmp_path / "earlier"
    project.run("ar_example_gains")
    shutil.copytree(project.output, earlier)
    with project.edited("src/densitypaths/replication/ar_example/gains.py", "100 *", "200 *"):
        project.run("ar_example_gains", **project.own_code)
        doubled = table.read_bytes()
        shutil.copytree(earlier, project.output, dirs_exist_ok=True, copy_function=shutil.copyfile)
        assert table.read_bytes() != doubled
        assert f"made again: runs/quick/{TABLE}" in project.run("ar_example_gains", **project.own_code)
        assert table.read_bytes() == doubled

        # Checking out another commit and this one again leaves the script with a new date.
        os.utime(project.folder / "workflow/scripts/ar_example/ar_example_gains.py")
        assert project.pending("ar_example_gains", **project.own_code) == set()


def test_results_unpacked_into_a_clone_that_never_made_them_are_not_trusted(repository, tmp_path):
    project = Project(repository, tmp_path, "")
    assert project.pending("ar_example_gains") == {"ar_example_gains"}
    (project.output / TABLE).parent.mkdir(parents=True)
    (project.output / TABLE).write_text("rho,horizon,score,gain\n")
    assert project.pending("ar_example_gains") == {"ar_example_gains"}
