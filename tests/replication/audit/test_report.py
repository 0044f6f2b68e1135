"""What the first screen and the closing lines say. tests/workflow renders the whole page."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image

from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.closing import closing_lines, data_notes, verification_notes
from densitypaths.replication.audit.overview import overview
from densitypaths.replication.audit.report import Contents, Maker, answer, render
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


def test_the_overview_draws_the_papers_range_ours_and_our_interval(claims, rows):
    changes = {
        "ar_tails": {"ours": "1 to 4", "interval": "-2 to 6", "verdict": "not reproduced"},
        "mc_crps": {"ours": "", "verdict": "not run"},
        "pairs_crps": {"ours": "3", "basis": "other data"},
    }
    table = pd.DataFrame([row._replace(**changes[row.id]) for row in rows if row.id in changes])
    ax = overview(table.replace("", None), [claims[name] for name in changes]).axes[0]
    assert [(bar.get_x(), bar.get_width()) for bar in ax.patches] == [(15, 3), (3, 4), (5, 0)]
    assert [line.get_xydata().tolist() for line in ax.lines[:3]] == [
        [[-2, 0], [6, 0]],
        [[1, 0], [4, 0]],
        [[3, 2], [3, 2]],
    ]
    assert (ax.lines[1].get_marker(), ax.lines[2].get_markerfacecolor()) == ("X", "white")
    assert [label.get_text().endswith("†") for label in ax.get_yticklabels()] == [False, True, True]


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


def test_a_run_on_a_substitute_ends_by_saying_how_to_get_the_papers_data(rows):
    notes = data_notes(PROVENANCE, ["growth"])
    text = closing_lines(rows, VERIFICATION, notes, Path("results", "report.html"))
    tally, verified, data, report = text.split("\n\n")
    assert tally.startswith(f"All {len(rows)} claims ran") and "Stated values" in tally
    assert verified.startswith("Verified: 1 of 4")
    assert "NFCI.csv" in data and "DataVulnerability.xls" in data and "DENSITYPATHS_DATA" in data
    assert report == "Report: results/report.html\n"


def test_the_page_shows_caveats_the_verification_and_what_came_since(repository, claims, rows, tmp_path):
    [row] = [row for row in rows if row.id == "inflation_examples"]
    (tmp_path / "data").mkdir()
    (tmp_path / "inflation_at_risk").mkdir()
    tables = {
        "claims": pd.DataFrame([row]),
        "claims_by_variant": pd.read_csv(repository / "reference/claims_by_variant.csv").query(
            "id == @row.id"
        ),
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
        contents = Contents(repository, claims, [], {}, {row.table: Maker("a", "b")}, picture, since)
        return render(tmp_path, contents, [])

    plain = page()
    assert "Different from the reference (1): d.csv." in plain.partition('id="gaps"')[0]
    assert "In 2001 our copula loses to the benchmark on 4 of the 4 scores." in plain
    assert row.location in plain and "since_the_paper</code>" in plain
    extended = page(tmp_path / "since.csv", picture)
    assert "Since: 2016 to 2025" in extended and "<td>0.43</td>" in extended
    assert "This run has not asked" not in extended


def test_a_tables_text_stays_text_and_its_hidden_rows_are_counted(tmp_path):
    (tmp_path / "t.csv").write_text("<b>,x\n" + "<i>a.b,0.123456\n" * 1002)
    found = preview(tmp_path / "t.csv")
    assert (found.shown, found.rows) == (1000, 1002)
    assert "<th>&lt;b&gt;" in found.html and "<td>&lt;i&gt;a.b<td>0.1235" in found.html
