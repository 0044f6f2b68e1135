"""What the first screen and the closing lines say. tests/workflow renders the whole page."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image

from densitypaths.errors import InputError
from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.closing import closing_lines, data_notes, verification_notes
from densitypaths.replication.audit.findings import answer, section_finding
from densitypaths.replication.audit.lineage import PAPER_SECTIONS
from densitypaths.replication.audit.overview import overview
from densitypaths.replication.audit.report import Contents, render
from densitypaths.replication.audit.table_preview import preview
from densitypaths.replication.audit.tally import read_rows
from densitypaths.replication.data.provenance import Record
from densitypaths.replication.drawing.variants import ratios

PROVENANCE = pd.DataFrame(
    [{"dataset": "growth", **vars(Record("NFCI", "used", "packaged", "NFCI.csv", "undated"))}]
)
VERIFICATION = pd.DataFrame(
    {"table": ["a.csv", "b.csv", "c.csv", "d.csv"], "status": ["same", "not comparable", "new", "differs"]}
)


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
        ({"verdict": "direction only"}, "In direction, mostly not. In size, mostly not."),
        ({"verdict": "not reproduced", "basis": "other data"}, "This run cannot say."),
        ({"verdict": "not run"}, "This run cannot say."),
    ],
)
def test_the_answer_follows_the_verdicts_that_can_judge_the_paper(rows, change, headline):
    assert answer([row._replace(**change) for row in rows]) == headline


def test_the_answer_takes_directions_and_values_apart_and_leaves_theorems_out(rows):
    verdicts = {"direction": "reproduced", "value": "direction only", "analytic": "not reproduced"}
    changed = [row._replace(verdict=verdicts[row.kind]) for row in rows]
    assert answer(changed) == "In direction, yes. In size, mostly not."


def test_the_overview_draws_the_papers_range_ours_and_our_interval_as_gains(claims, rows):
    changes = {
        "pairs_crps": {"paper_min": 5, "paper_max": 5, "ours_min": 3, "ours_max": 3, "basis": "other data"},
        "inflation_qs10": {"paper_min": 0.5, "paper_max": 0.75, "ours_min": 0.25, "ours_max": 0.5}
        | {"interval_low": 0.125, "interval_high": 1.5, "verdict": "not reproduced"},
        "growth_crps": {"paper_min": 2, "paper_max": 2, "verdict": "not run"},
    }
    blank = dict.fromkeys(["ours_min", "ours_max", "interval_low", "interval_high"])
    table = pd.DataFrame([row._replace(**blank | changes[row.id]) for row in rows if row.id in changes])
    ax = overview(table, [claims[name] for name in changes]).axes[0]
    assert [(bar.get_x(), bar.get_width()) for bar in ax.patches] == [(5, 0), (25, 25), (2, 0)]
    assert [line.get_xydata().tolist() for line in ax.lines[:-1]] == [
        [[3, 0], [3, 0]],
        [[-50, 1], [87.5, 1]],
        [[50, 1], [75, 1]],
    ]
    assert (ax.lines[0].get_markerfacecolor(), ax.lines[2].get_marker()) == ("white", "X")
    assert [label.get_text().endswith("†") for label in ax.get_yticklabels()] == [True, False, True]
    with pytest.raises(InputError, match="or earlier"):
        overview(table.drop(columns="ours_min"), [])


def test_a_sections_line_has_this_runs_numbers(claims, rows):
    changes = {
        "inflation_qwcrps": {"ours_min": 1.234, "ours_max": 1.234, "verdict": "not reproduced"},
        "inflation_significant": {"cells_held": 1, "cells": 4, "verdict": "not reproduced"},
        "inflation_crps": {"verdict": "direction only", "basis": "other data"},
        "inflation_qs10": {"verdict": "not run"},
    }
    changed = [row._replace(**changes[row.id]) for row in rows if row.id in changes]
    finding = section_finding(claims, changed)
    assert "is 1.2 times the benchmark's (paper: 0.79)" in finding.text and "1 of 4 scores" in finding.text
    assert (finding.directions, finding.sizes, finding.departures) == ((1, 3), (0, 2), ["other data"])
    not_run = section_finding(claims, [row._replace(verdict="not run") for row in changed])
    assert not_run.text == "This run does not give the section's main numbers."


def test_every_section_has_a_headline_and_every_gap_of_the_reference_a_cause(claims, rows):
    assert {claim.section for claim in claims.values() if claim.headline} == set(PAPER_SECTIONS)
    assert [row.id for row in rows if row.verdict != "reproduced" and not claims[row.id].cause] == []


def test_a_variant_is_labelled_in_words_and_drawn_on_its_own_row():
    summary = pd.DataFrame({"variant": ["narrow", "c2", "mine"], "ratio": [0.7, 0.8, 0.9]})
    [ax] = ratios(summary.assign(score="crps", low=0.5, high=1.1), {"crps": 0.6}).axes
    labels = [label.get_text() for label in ax.get_yticklabels()]
    assert labels == ["Narrowed marginals\n(diagnostic, found by search)", "Doubled penalty", "mine"]
    paper, _, filled, hollow = (line.get_xydata().tolist() for line in ax.lines)
    assert (paper[0][0], filled, hollow) == (0.6, [[0.8, 1], [0.9, 2]], [[0.7, 0]])


def test_only_a_table_that_is_the_same_counts_as_verified():
    apart = pd.DataFrame({"table": ["a.csv", "b.csv", "seeds/verdicts.csv"], "status": "same"})
    apart.loc[2, "status"] = "not comparable"
    assert verification_notes(apart) == [
        "Verified: all 2 tables of this run are the same as the reference's.",
        "Not verified, as they lie outside the default run: seeds.",
    ]
    assert verification_notes(VERIFICATION) == [
        "Verified: 1 of 4 tables of this run are the same as the reference's.",
        "Different from the reference (1): d.csv.",
        "Not verified, as the reference lacks them (1): c.csv.",
        "Not verified, as they cannot be compared (1): b.csv.",
    ]


def test_a_damaged_reference_is_not_counted_among_the_runs_tables():
    rows = pd.DataFrame({"table": ["a.csv", "reference/b.csv"], "status": ["same", "differs"]})
    assert verification_notes(rows) == [
        "Verified: all 1 tables of this run are the same as the reference's.",
        "But the reference itself is incomplete or has been edited: reference/b.csv.",
    ]


def test_three_substitutes_get_their_advice_once():
    datasets = ["fred_md", "inflation", "growth"]
    provenance = pd.concat([PROVENANCE.assign(dataset=name, vintage="2023-09") for name in datasets])
    text = " ".join(data_notes(provenance.reset_index(drop=True), datasets))
    assert text.count("not the reference's numbers") == 3
    assert text.count("--forcerun") == text.count("DENSITYPATHS_DATA") == text.count("2023-02.csv") == 1


def test_a_run_on_a_substitute_ends_by_saying_how_to_get_the_papers_data(rows):
    notes = data_notes(PROVENANCE, ["growth"])
    text = closing_lines(rows, VERIFICATION, notes, Path("results", "report.html"))
    tally, verified, data, report = text.split("\n\n")
    assert tally.startswith(f"All {len(rows)} claims ran") and "Stated values" in tally
    assert verified.startswith("Verified: 1 of 4")
    assert "NFCI.csv" in data and "DataVulnerability.xls" in data and "DENSITYPATHS_DATA" in data
    assert report == "Report: results/report.html\n"


def test_the_page_shows_shared_caveats_once_the_verification_and_what_came_since(
    repository, claims, rows, tmp_path
):
    row, other = [row for row in rows if row.id in ("inflation_examples", "inflation_tails")]
    caveats = {row.id: ["Its own.", "For both."], other.id: ["For both."]}
    (tmp_path / "caveats.json").write_text(json.dumps(caveats))
    (tmp_path / "data").mkdir()
    (tmp_path / "inflation_at_risk").mkdir()
    tables = {
        "claims": pd.DataFrame([row, other]),
        "claims_by_variant": pd.read_csv(repository / "reference/claims_by_variant.csv").head(0),
        "data/provenance": PROVENANCE,
        "verification": VERIFICATION,
        "since": pd.DataFrame(
            [["growth_at_risk", "since", "crps", 0.4321, 2016, 2025]],
            columns=["application", "period", "score", "ratio", "first", "last"],
        ),
        row.table: VERIFICATION,
    }
    for name, table in tables.items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    shutil.copy(repository / "reference/run.json", tmp_path)
    Image.new("RGB", (4, 4)).save(picture := tmp_path / "figure.png", dpi=(300, 300))

    def page(*since):
        contents = Contents(repository, claims, [], {row.table: ""}, picture, since)
        return render(tmp_path, contents, Departures())

    plain = page()
    assert "Different from the reference (1): d.csv." in plain.partition('id="gaps"')[0]
    assert "reference/article.pdf" in plain.partition('id="findings"')[0]
    assert "Its own." in plain and plain.count("</b> For both.") == 1 and plain.count('href="#note-1"') == 2
    assert row.location in plain and "since_the_paper</code>" in plain
    extended = page(tmp_path / "since.csv", picture)
    assert "Since: 2016 to 2025" in extended and "<td>0.43</td>" in extended
    assert "This run stops" not in extended


def test_a_tables_text_stays_text_and_its_hidden_rows_are_counted(tmp_path):
    (tmp_path / "t.csv").write_text("<b>,x\n" + "<i>a.b,0.123456\n" * 1002)
    found = preview(tmp_path / "t.csv")
    assert (found.shown, found.rows) == (1000, 1002)
    assert "<th>&lt;b&gt;" in found.html and "<td>&lt;i&gt;a.b<td>0.1235" in found.html
