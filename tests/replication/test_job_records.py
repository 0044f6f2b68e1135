"""A job runs again unless its outputs are the ones that it wrote, from the inputs that are there now."""

import pytest

from densitypaths.replication.running import job_records
from densitypaths.replication.running.job_records import checksums, plan_job, record_job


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
