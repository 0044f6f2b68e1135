"""A dataset is due again when its fingerprint changes."""

import pytest

from densitypaths.replication.data.fingerprint import fingerprint
from densitypaths.replication.data.pinned import FRED_MD, PINS


@pytest.fixture
def job(internet, fred, run, tmp_path):
    """Makes a dataset, and returns its provenance and whether the next run would make it again."""

    def made(dataset):
        before = fingerprint(dataset, retry_note=tmp_path / "retry.json")
        provenance = run(dataset)[1]
        requests = len(fred.requests)
        is_due = fingerprint(dataset, retry_note=tmp_path / "retry.json") != before
        assert len(fred.requests) == requests
        return provenance, is_due

    return made


def test_a_temporary_failure_makes_the_dataset_due_until_the_file_arrives(fred, job):
    fred.replies[PINS["AWHI"].url_path][:0] = [503] * 4
    provenance, is_due = job("inflation")
    assert provenance.loc["AWHI", "source"] == "fred" and is_due
    provenance, is_due = job("inflation")
    assert provenance.loc["AWHI", "source"] == "mirror" and not is_due


@pytest.mark.parametrize(("answer", "dues"), [(404, [False]), (503, [True, False])])
def test_a_refusal_is_not_tried_again_nor_a_failure_that_lasts(folder, fred, job, answer, dues):
    fred.replies["DataVulnerability"] = [answer]
    assert [job("growth")[1] for _ in dues] == dues


@pytest.mark.parametrize(
    "limit", [429, (429, {"Retry-After": "1800"}, b""), (403, {"X-RateLimit-Remaining": "0"}, b"")]
)
def test_every_run_tries_again_until_a_rate_limit_is_lifted(folder, fred, job, workbook, caplog, limit):
    fred.replies["DataVulnerability"] = [limit]
    assert [job("growth")[1] for _ in range(3)] == [True, True, True]
    assert caplog.text.count("can last half an hour. Wait, and then run again") == 3
    fred.replies["DataVulnerability"] = [workbook]
    provenance, is_due = job("growth")
    assert provenance["paper_vintage"].all() and not is_due


@pytest.mark.parametrize("mirror_is_up", [True, False])
def test_the_papers_file_is_sought_again_only_while_it_is_lacking(later_vintage, fred, job, mirror_is_up):
    fred.replies["/md/"] = [503]
    if not mirror_is_up:
        fred.replies[PINS[FRED_MD].url_path] = [503]
    assert job("fred_md")[1] != mirror_is_up


@pytest.mark.parametrize("text", ['{"failed": ["AW', '{"requests": [], "arrivals": 1}'])
def test_a_damaged_or_older_note_counts_as_none(tmp_path, text):
    without = fingerprint("growth", retry_note=tmp_path / "retry.json")
    (tmp_path / "retry.json").write_text(text)
    assert fingerprint("growth", retry_note=tmp_path / "retry.json") == without
