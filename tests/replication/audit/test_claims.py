import numpy as np
import pandas as pd
import pytest
import yaml

from densitypaths.errors import InputError
from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim, read_claims
from densitypaths.replication.audit.claims_tables import claims_tables
from densitypaths.replication.audit.gaps import effects, gaps
from densitypaths.replication.audit.lineage import LINEAGES
from densitypaths.replication.audit.tally import Row, read_rows, tally
from densitypaths.replication.audit.verdicts import judge, judge_all

TABLE = pd.DataFrame({"cell": [1, 2, 3, 4], "gain": [6.1, 9.0, -1.0, np.nan], "se": 0.2})
GROWTH = "growth_at_risk/summary"
VARIANTS = pd.DataFrame(
    {
        "variant": np.repeat(["baseline", "wide", "footnote"], 3),
        "score": ["crps", "qwcrps", "qs10"] * 3,
        "gain": [2.0, 5.0, 1.0, 10.0, 9.0, 4.0, 2.0, 5.0, 0.5],
    }
)


def entry(**keys):
    return {"id": "x", "section": "6.3", "claim": "x", "table": GROWTH, "column": "gain", **keys}


def on_score(score, **keys):
    return Claim(**entry(id=score, where=f"variant == 'baseline' and score == '{score}'", above=0, **keys))


def rows_of(table):
    return [Row(*row) for row in table.itertuples(index=False)]


@pytest.mark.parametrize(
    ("where", "rule", "verdict"),
    [
        ("cell == 1", {"paper": ["6"]}, "reproduced"),
        ("cell == 1", {"paper": ["6.0"]}, "not reproduced"),
        ("cell == 1", {"paper": ["6.0"], "se": "se"}, "reproduced"),
        ("cell == 1", {"paper": ["7"], "above": 0}, "direction only"),
        ("cell == 1", {"paper": ["7"], "about": True}, "reproduced"),
        ("cell < 3", {"paper": ["6", "9"]}, "reproduced"),
        ("cell < 4", {"paper": ["6", "9"], "above": 0}, "not reproduced"),
        ("cell < 4", {"above": 0}, "not reproduced"),
        ("cell < 4", {"above": 0, "mean": True}, "reproduced"),
        ("cell == 2", {"above": 9}, "not reproduced"),
        ("cell == 1", {"minus": "cell == 2", "below": 0}, "reproduced"),
        ("cell == 1", {"minus": "cell == 9", "below": 0}, "not run"),
        ("cell == 9", {"above": 0}, "not run"),
        ("cell == 9", {"paper": ["1"], "se": "se", "mean": True}, "not run"),
        ("cell == 4", {"above": 0}, "not run"),
    ],
)
def test_policy(where, rule, verdict):
    assert judge(Claim(**entry(where=where, **rule)), TABLE).verdict == verdict


def test_a_cell_with_no_number_is_left_out_and_named():
    found = judge(Claim(**entry(where="cell != 3", above=0)), TABLE)
    assert found == (
        "6.1 to 9",
        "reproduced",
        "2 of 2 values are above 0. Cells with no number, left out: 1.",
    )


def test_the_error_of_a_mean_shrinks_with_independent_designs_only():
    claim = Claim(**entry(where="gain > 0", paper=["5"], se="se", mean=True))
    table = pd.DataFrame({"theta": [0.1, 0.2, 0.3, 0.4], "gain": 7.5, "se": 1.0})
    assert judge(claim, table).verdict == "not reproduced"
    assert judge(claim, table.assign(theta=0.1)).verdict == "reproduced"


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([entry(where="a", abov=0)], "claim x: abov"),
        ([entry(where="a", paper=[1.0])], "claim x: paper"),
        ([entry(where="a")], "claim x: .*give the paper's value, or a side"),
        ([entry(where="a", above=0)] * 2, "claim x: the id appears twice"),
    ],
)
def test_a_faulty_claim_is_refused_by_its_id(tmp_path, entries, message):
    (tmp_path / "claims.yaml").write_text(yaml.safe_dump(entries))
    with pytest.raises(InputError, match=message):
        read_claims(tmp_path / "claims.yaml")


def test_variants_mend_and_break_claims_and_leave_the_verdicts_alone():
    claims = [on_score("crps", paper=["10"]), on_score("qwcrps", paper=["5"]), on_score("qs10", paper=["6"])]
    made = claims_tables(claims, {GROWTH: VARIANTS}, Departures(), [])
    rows = rows_of(made["claims"])
    assert [(row.verdict, row.reproduced_under, row.broken_by) for row in rows] == [
        ("direction only", "wide", ""),
        ("reproduced", "footnote", "wide"),
        ("direction only", "", ""),
    ]
    closed, still_open = gaps({claim.id: claim for claim in claims}, rows, made["by_variant"])
    assert (closed.reproducing, closed.nearest) == ([("wide", "10")], None)
    assert (still_open.reproducing, still_open.nearest) == ([], ("wide", "4"))
    assert effects(rows, made["by_variant"]) == [("wide", 3, [rows[0]], [rows[1]]), ("footnote", 3, [], [])]


def test_a_variant_does_not_judge_a_number_that_it_imposes_or_a_footnote():
    footnote = entry(where="variant == 'footnote'", minus="variant == 'baseline'", paper=["0"])
    claims = [on_score("crps", paper=["10"], imposed_by=["wide"]), Claim(**footnote)]
    judged = claims_tables(claims, {GROWTH: VARIANTS}, Departures(), [])["by_variant"]
    assert judged[["id", "variant"]].to_numpy().tolist() == [["crps", "footnote"]]


def test_the_monte_carlos_variants_are_another_optimal_forecast_and_another_table():
    name = "monte_carlo/accuracy"
    table = pd.DataFrame({"optimal": ["y_and_x", "y_only"], "gain": [20.0, 5.0]})
    claim = Claim(**entry(table=name, where="optimal == 'y_and_x'", paper=["5"]))
    tables = {name: table, f"{name}_on_r": table.assign(gain=5.2), "monte_carlo/summary": table}
    [row] = rows_of(claims_tables([claim], tables, Departures(), [])["claims"])
    assert (row.ours, row.reproduced_under) == ("20", "y_only; accuracy_on_r")


def test_other_data_and_claims_not_run_are_counted_apart_beside_the_reference():
    claims = [
        on_score("crps", paper=["2"], table="bivariate/summary"),
        on_score("qwcrps", paper=["7"]),
        on_score("qs90", paper=["7"]),
    ]
    reference = [Row(claim.id, "", "", "", "7.1", "reproduced", "", "") for claim in claims]
    tables = dict.fromkeys([GROWTH, "bivariate/summary"], VARIANTS)
    rows = rows_of(claims_tables(claims, tables, Departures(datasets=["growth"]), reference)["claims"])
    assert [row.basis for row in rows] == ["reference", "other data", "other data"]
    assert (rows[1].ours, rows[1].reference_ours, rows[1].departures) == ("5", "7.1", "growth data")
    assert tally(rows) == [
        "1 of 3 claims ran on the reference's data and settings: 1 reproduced, 0 direction only, 0 not reproduced.",
        "1 of 3 claims ran on other data, which cannot judge the paper: 0 reproduced, 1 direction only, 0 not"
        " reproduced. In the reference: 1 reproduced, 0 direction only, 0 not reproduced.",
        "1 of 3 claims could not be run. In the reference: 1 reproduced, 0 direction only, 0 not reproduced.",
        "The whole reference run: 3 reproduced, 0 direction only, 0 not reproduced.",
    ]


def test_the_references_tables_give_its_verdicts(repository):
    reference = repository / "reference"
    paths = {
        claim.table: reference / f"{claim.table}.csv"
        for claim in read_claims(repository / "config/claims.yaml")
    }
    tables = {name: pd.read_csv(path) for name, path in paths.items() if name != "robustness/determinant"}
    claims = [claim for claim in read_claims(repository / "config/claims.yaml") if claim.table in tables]
    recorded = [row[:8] for row in read_rows(reference / "claims.csv") if row.table in tables]
    assert list(judge_all(claims, tables).itertuples(index=False, name=None)) == recorded


def test_readme_has_the_tally_of_the_reference_run(repository):
    [sentence] = tally(read_rows(repository / "reference" / "claims.csv"))
    assert sentence in (repository / "README.md").read_text(encoding="utf-8")


def test_each_table_names_a_source_file_that_exists(repository):
    package = repository / "src" / "densitypaths" / "replication"
    sources = {found.source for found in LINEAGES.values() if found.source}
    assert [source for source in sources if not (package / source).is_file()] == []
