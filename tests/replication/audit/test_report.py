"""What the first screen and the closing lines say. tests/workflow renders the whole page."""

from pathlib import Path

import pandas as pd
import pytest

from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.closing import closing_lines, data_notes
from densitypaths.replication.audit.overview import answer, overview
from densitypaths.replication.audit.table_preview import preview
from densitypaths.replication.audit.tally import read_rows
from densitypaths.replication.data.provenance import Record


@pytest.fixture(scope="module")
def claims(repository):
    return {claim.id: claim for claim in read_claims(repository / "config" / "claims.yaml")}


@pytest.fixture(scope="module")
def rows(repository):
    return read_rows(repository / "reference" / "claims.csv")


@pytest.mark.parametrize(
    ("change", "headline"),
    [
        ({"verdict": "reproduced"}, "In direction, yes. In size, yes."),
        ({"verdict": "direction only"}, "In direction, yes. In size, mostly not."),
        ({"verdict": "not reproduced"}, "In direction, mostly not. In size, mostly not."),
        ({"verdict": "not reproduced", "basis": "other data"}, "This run cannot say."),
        ({"verdict": "not run"}, "This run cannot say."),
    ],
)
def test_the_answer_follows_the_verdicts_that_can_judge_the_paper(claims, rows, change, headline):
    assert answer(claims, [row._replace(**change) for row in rows]).headline == headline


def test_the_figure_puts_both_values_on_the_axis_of_its_ticks(claims, rows):
    [row] = [row._replace(ours="1 to 4") for row in rows if row.id == "ar_crps"]  # the paper says 7
    [panel] = overview(claims, [row])
    assert (panel.lines[0].paper, panel.lines[0].ours, panel.ticks["4"]) == ((100, 100), (0, 50), 50)
    assert overview(claims, [row._replace(ours="")])[0].lines[0].ours is None


def test_a_run_on_a_substitute_ends_by_saying_how_to_get_the_papers_data(rows):
    record = Record("NFCI", "used", "packaged", "NFCI.csv", "undated")
    provenance = pd.DataFrame([{"dataset": "growth", **vars(record)}])
    text = closing_lines(rows, data_notes(provenance, ["growth"]), Path("results", "report.html"))
    tally, data, report = text.split("\n\n")
    assert tally.startswith("Of 52 claims: ")
    assert "NFCI.csv" in data and "DataVulnerability.xls" in data and "DENSITYPATHS_DATA" in data
    assert report == "Report: results/report.html\n"


def test_a_tables_text_stays_text_and_its_hidden_rows_are_counted(tmp_path):
    (tmp_path / "t.csv").write_text("<b>,x\n" + "<i>a.b,0.123456\n" * 1002)
    found = preview(tmp_path / "t.csv")
    assert (found.shown, found.rows) == (1000, 1002)
    assert "<th>&lt;b&gt;" in found.html and "<td>&lt;i&gt;a.b<td>0.1235" in found.html
