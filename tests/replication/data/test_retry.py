from dataclasses import replace

import pytest
from project_copy import Project

from densitypaths.replication.data.retry import Retrier
from densitypaths.replication.data.retry_note import Request, RetryNote


def hang(handler):
    handler.server.closing.wait(5)


@pytest.fixture
def online(folder, as_the_papers, fred, monkeypatch):
    """Three of the predictors are to come from the server."""
    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local,fred,mirror")
    for name in ("AWHI", "CIVPART", "TCU"):
        path = folder / f"fred/{name}.csv"
        fred.replies[name] = [path.read_bytes()]
        path.unlink()


@pytest.fixture
def retry(fred, tmp_path):
    def retried():
        fred.requests.clear()
        Retrier(tmp_path / "cache", fred.access).retry(tmp_path / "retry.json")
        return RetryNote.read(tmp_path / "retry.json")

    return retried


def missing(provenance):
    return list(provenance.query("status == 'missing'")["series"])


def test_a_timeout_loses_one_series_until_it_arrives(online, fred, run, retry):
    fred.replies["AWHI"][:0] = [hang, hang, 503]
    patient = fred.access
    fred.access = replace(patient, patience=replace(patient.patience, silence=0.5))
    assert missing(run("inflation")[1]) == ["AWHI"]
    fred.access = patient
    assert retry() == RetryNote([("fred", "series", ["AWHI"])], arrivals=0)
    assert len(fred.requests) == 1
    assert retry() == RetryNote([], arrivals=1)
    assert missing(run("inflation")[1]) == []
    assert retry() == RetryNote([], arrivals=1)
    assert fred.requests == []


@pytest.mark.parametrize("answer", [403, 404])
def test_a_refusal_is_not_tried_again(online, fred, run, retry, answer):
    fred.replies["TCU"] = [answer]
    assert missing(run("inflation")[1]) == ["TCU"]
    assert retry() == RetryNote()
    assert fred.requests == []


def test_a_failure_that_turns_into_a_refusal_is_given_up(online, fred, run, retry):
    fred.replies["TCU"] = [500] * 4 + [404]
    run("inflation")
    assert retry() == RetryNote()
    assert len(fred.requests) == 1


@pytest.mark.parametrize(("mirror_is_up", "sources_noted"), [(True, []), (False, ["fred", "mirror"])])
def test_the_papers_file_is_sought_again_only_while_it_is_lacking(
    online, folder, as_the_papers, fred, run, retry, mirror_is_up, sources_noted
):
    (folder / "fred-md/2023-02.csv").rename(folder / "fred-md/2026-03.csv")
    fred.replies = {"/md/": [503], "/mirror/": [as_the_papers if mirror_is_up else 503]}
    run("fred_md")
    assert [request.source for request in retry().requests] == sources_noted


def test_a_damaged_note_counts_as_none(tmp_path):
    (tmp_path / "retry.json").write_text('{"requests": [["fr')
    assert RetryNote.read(tmp_path / "retry.json") == RetryNote()


def test_the_workflow_redoes_a_dataset_only_when_a_file_arrives(repository, simulated_folder, tmp_path):
    """The local source stands in for a server: it has NFCI, and not GDP."""
    project = Project(repository, tmp_path / "project", simulated_folder)
    target, note = "runs/quick/results/data/growth.csv", project.output / "results/data/growth.retry.json"
    project.run("--", target)
    for series, is_redone in (("GDP", False), ("NFCI", True)):
        RetryNote([Request("local", "series", [series])]).write(note)
        printed = project.run("--", target)
        assert "Trying again the downloads" in printed
        assert ("Nothing to be done" not in printed) == is_redone
    assert RetryNote.read(note) == RetryNote(arrivals=1)
