import numpy as np
import pandas as pd
import pytest
import yaml

from densitypaths.errors import InputError
from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim, read_claims
from densitypaths.replication.audit.claims_tables import claims_tables
from densitypaths.replication.audit.gaps import ranked_gaps, variant_effects
from densitypaths.replication.audit.lineage import LINEAGES
from densitypaths.replication.audit.tally import Row, parse_row, read_rows, tally, tally_table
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


def verdict_of(table, **keys):
    return judge(Claim(**entry(**keys)), {GROWTH: table}).verdict


def caveat_of(claim, table, seeds=None, **others):
    return claims_tables([claim], {GROWTH: table, **others}, Departures(), [], seeds)["claims"]["caveat"][0]


def rows_of(table):
    return [parse_row(cells) for cells in table.astype(object).fillna("").to_dict("records")]


@pytest.mark.parametrize(
    ("where", "rule", "verdict"),
    [
        ("cell == 1", {"paper": ["6"]}, "reproduced"),
        ("cell == 1", {"paper": ["6.0"]}, "not reproduced"),
        ("cell == 1", {"paper": ["6.0"], "se": "se"}, "reproduced"),
        ("cell == 1", {"paper": ["7"], "above": 0}, "direction only"),
        ("cell == 1", {"paper": ["7"], "about": True}, "reproduced"),
        ("cell < 3", {"paper": ["6", "9"]}, "reproduced"),
        ("cell < 3", {"paper": ["6", "12"], "above": 0}, "direction only"),  # it falls short of the top
        ("cell < 3", {"paper": ["3", "9"], "above": 0}, "direction only"),  # and of the bottom
        ("cell < 3", {"paper": ["6", "10"], "se": "se"}, "reproduced"),
        ("cell < 3", {"paper": ["7.7", "9.0"], "about": True}, "reproduced"),  # a fifth of 8.35, not of 7.7
        ("cell < 3", {"paper": ["7.9", "9.0"], "about": True}, "not reproduced"),
        ("cell == 1", {"paper": ["3", "9"]}, "reproduced"),
        (
            "cell == 2",
            {"minus": "cell == 1", "paper": ["2.1"], "se": "se"},
            "reproduced",
        ),  # both errors count
        ("cell < 3", {"column": "gain.max() - gain.min()", "paper": ["2.9"]}, "reproduced"),
        ("cell < 3", {"column": "gain.max() - gain.min()", "by": ["cell"], "paper": ["0.0"]}, "reproduced"),
        ("cell < 3", {"column": ["gain", "se"], "above": 1}, "not reproduced"),
        ("cell < 4", {"paper": ["6", "9"], "above": 0}, "not reproduced"),
        ("cell < 4", {"above": 0}, "not reproduced"),
        ("cell < 4", {"above": 0, "mean": True}, "reproduced"),
        ("cell < 4", {"above": 0, "qualifier": "overall"}, "reproduced"),
        ("cell == 2", {"above": 9}, "not reproduced"),
        ("cell == 1", {"minus": "cell == 2", "below": 0}, "reproduced"),
        ("cell == 1", {"minus": "cell == 9", "below": 0}, "not run"),
        ("cell == 9", {"above": 0}, "not run"),
        ("cell == 9", {"paper": ["1"], "se": "se", "mean": True}, "not run"),
        ("cell == 4", {"above": 0}, "not run"),
    ],
)
def test_policy(where, rule, verdict):
    assert verdict_of(TABLE, where=where, **rule) == verdict


def test_one_score_cannot_make_up_for_another_in_a_mean():
    table = pd.DataFrame({"score": ["crps", "qwcrps"] * 2, "gain": [-2.0, 4.0, 1.0, 6.0]})
    claim = Claim(**entry(where="gain < 9", above=0, mean=True))
    assert judge(claim, {GROWTH: table})[:2] == ("-0.5 to 5", "not reproduced")


@pytest.mark.parametrize(
    ("low", "high", "verdict", "caveat"),
    [
        (1, 5, "direction only", "Our 95% interval, 1 to 5, excludes the paper's value."),
        (-1, 12, "direction only", "includes the paper's value. The sign is within its sampling error."),
        (
            1,
            9.7,
            "direction only",
            "Our 95% interval, 1 to 9.7, comes within our allowance of the paper's value.",
        ),
        (-1, 5, "not reproduced", "excludes the paper's value. The sign is within its sampling error."),
    ],
)
def test_a_sign_does_not_count_if_its_interval_allows_no_effect_and_not_the_papers(
    low, high, verdict, caveat
):
    table = pd.DataFrame({"gain": [2.0], "low": low, "high": high})
    keys = {"where": "gain > 0", "interval": ["high", "low"], "paper": ["10"], "above": 0}
    assert verdict_of(table, **keys) == verdict
    assert caveat_of(Claim(**entry(**keys)), table).endswith(caveat)


@pytest.mark.parametrize(
    ("where", "rule", "caveat"),
    [
        ("cell == 1", {"paper": ["6"], "about": True, "above": 0, "se": "se"}, ""),
        ("cell == 9", {"above": 0, "wording": "hedged"}, ""),
        ("cell == 1", {"above": 0, "wording": "hedged"}, "The paper hedges this sentence."),
        ("cell == 2", {"minus": "cell == 1", "above": 0, "wording": "sizeable"}, "are 9 against 6.1."),
        ("cell == 1", {"paper": ["7"], "about": True, "above": 0}, "the verdict would be “direction only”."),
        ("cell < 4", {"above": 0, "mean": True}, "It holds on average, and in 2 of 3 cells."),
        (
            "cell < 3",
            {"above": 5.8, "se": "se"},
            "The sign is within two Monte Carlo errors in 1 of 2 values.",
        ),
        ("cell == 1", {"above": 0, "remarks": ["Plain.", {"says": "Lost.", "where": "cell == 9"}]}, "Plain."),
        (
            "cell == 1",
            {"above": 0, "remarks": [{"says": "{held} of {cells}: {ours}.", "where": "cell > 0"}]},
            "2 of 3: -1 to 9.",
        ),
    ],
)
def test_caveats(where, rule, caveat):
    found = caveat_of(Claim(**entry(where=where, **rule)), TABLE)
    assert found.endswith(caveat) and bool(found) == bool(caveat)


def test_a_caveat_names_the_variants_and_the_seeds_that_move_the_verdict():
    seeds = pd.DataFrame({"id": "qwcrps", "verdict": ["reproduced", "direction only", "direction only"]})
    assert caveat_of(on_score("qwcrps", paper=["5"]), VARIANTS, seeds) == (
        "The verdict is worse under 1 of the 2 variants (wide). The variants give 5 to 9. The verdict moves with"
        " the seed: of the reference's 3 seeds, reproduced under 1, direction only under 2."
    )
    assert caveat_of(on_score("qwcrps"), VARIANTS, seeds[1:]) == ""
    assert caveat_of(on_score("crps"), VARIANTS, seeds) == ""


def test_a_cell_with_no_number_is_left_out_and_named():
    found = judge(Claim(**entry(where="cell != 3", above=0)), {GROWTH: TABLE})
    assert found[:3] == (
        "6.1 to 9",
        "reproduced",
        "2 of 2 values are above 0. Cells with no number, left out: 1.",
    )


def test_the_error_of_a_mean_shrinks_with_independent_designs_only():
    claim = Claim(**entry(where="gain > 0", paper=["5"], se="se", mean=True))
    table = pd.DataFrame({"theta": [0.1, 0.2, 0.3, 0.4], "gain": 7.5, "se": 1.0})
    assert judge(claim, {GROWTH: table}).verdict == "not reproduced"
    assert judge(claim, {GROWTH: table.assign(theta=0.1)}).verdict == "reproduced"


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([entry(where="a", abov=0)], "claim x: abov"),
        ([entry(where="a", paper=[1.0])], "claim x: paper"),
        ([entry(where="a")], "claim x: .*give the paper's value, or a side"),
        ([entry(where="a", above=0, remarks=["{mine}"])], "claim x: remarks: .*{mine} is not one of"),
        ([entry(where="a", above=0, interval=["a", "b"])], "claim x: .*an interval goes with"),
        ([entry(where="a", above=0, qualifier="very similar")], "claim x: qualifier"),
        ([entry(where="a", above=0, cause="luck")], "claim x: .*the cause must be one of"),
        ([entry(where="a", above=0)] * 2, "claim x: the id appears twice"),
    ],
)
def test_a_faulty_claim_is_refused_by_its_id(tmp_path, entries, message):
    (tmp_path / "claims.yaml").write_text(yaml.safe_dump(entries))
    with pytest.raises(InputError, match=message):
        read_claims(tmp_path / "claims.yaml")


def test_the_footnotes_of_an_older_claims_file_are_judged_as_before(repository, tmp_path):
    today = repository / "config" / "claims.yaml"
    entries = yaml.safe_load(today.read_text(encoding="utf-8"))
    assert [entry.pop("variant") for entry in entries if "variant" in entry]
    (tmp_path / "claims.yaml").write_text(yaml.safe_dump(entries))
    variants = [[claim.variants for claim in read_claims(path)] for path in (tmp_path / "claims.yaml", today)]
    assert variants[0] == variants[1]


def test_variants_mend_and_break_claims_and_leave_the_verdicts_alone():
    claims = [on_score("crps", paper=["10"]), on_score("qwcrps", paper=["5"]), on_score("qs10", paper=["6"])]
    made = claims_tables(claims, {GROWTH: VARIANTS}, Departures(), [])
    rows = rows_of(made["claims"])
    assert [(row.verdict, row.reproduced_under, row.broken_by) for row in rows] == [
        ("direction only", "wide", ""),
        ("reproduced", "footnote", "wide"),
        ("direction only", "", ""),
    ]
    [[closed, still_open]] = gaps_of(claims, VARIANTS).values()
    assert (closed.closed_by, closed.nearest) == ([("wide", "10")], None)
    assert (still_open.closed_by, still_open.nearest) == ([], ("wide", "4"))
    assert variant_effects(rows, made["by_variant"]) == [
        ("wide", 3, [rows[0]], [rows[1]]),
        ("footnote", 3, [], []),
    ]


def gaps_of(claims, table, datasets=()):
    made = claims_tables(claims, {GROWTH: table}, Departures(datasets=datasets), [])
    return ranked_gaps({claim.id: claim for claim in claims}, rows_of(made["claims"]), made["by_variant"])


@pytest.mark.parametrize("diagnostic", ["stated_correlation", "narrow"])
def test_a_diagnostic_closes_no_gap(diagnostic):
    [[gap]] = gaps_of([on_score("crps", paper=["10"])], VARIANTS.replace("wide", diagnostic)).values()
    assert (gap.variants_tried, gap.closed_by, gap.nearest) == (1, [], None)


def test_gaps_are_ranked_by_cause_and_need_the_references_data():
    claims = [
        on_score("crps", paper=["50"]),
        on_score("qwcrps", paper=["50"], cause="formulas"),
        on_score("qs10", paper=["50"], cause="growth_correlation"),
    ]
    ranked = [gap.row.id for gaps in gaps_of(claims, VARIANTS).values() for gap in gaps]
    assert ranked == ["qs10", "qwcrps", "crps"]
    assert gaps_of(claims, VARIANTS, datasets=["growth"]) == {}


def test_the_numeric_columns_are_not_rounded():
    table = TABLE.assign(gain=TABLE["gain"] + 1e-5, low=[1, 2, 3, 4], high=20)
    claim = Claim(**entry(where="cell < 4", paper=["6", "9"], interval=["low", "high"]))
    [row] = rows_of(claims_tables([claim], {GROWTH: table}, Departures(), [])["claims"])
    assert (row.ours_min, row.ours_max) == pytest.approx((-0.99999, 9.00001), abs=1e-9)
    assert (row.paper_min, row.paper_max, row.interval_low, row.interval_high) == (6, 9, 1, 20)
    assert (row.cells_held, row.cells) == (2, 3)


def test_an_interval_from_another_table_follows_the_variant():
    intervals = pd.DataFrame(
        {"variant": ["baseline", "baseline", "wide"], "low": [1, -1, -2], "high": [8, 40, 12]}
    )
    rows = {"table": "bivariate/intervals", "where": "variant == 'baseline'"}
    claim = on_score("crps", paper=["30"], interval=["low", "high"], interval_rows=rows)
    made = claims_tables([claim], {GROWTH: VARIANTS, rows["table"]: intervals}, Departures(), [])
    assert made["claims"][["interval", "verdict"]].to_numpy().tolist() == [["-1 to 40", "direction only"]]
    assert made["by_variant"]["verdict"].tolist() == ["not reproduced", "direction only"]


def test_a_remark_on_a_change_of_sign_appears_only_if_the_sign_changes():
    later = "reference/since_the_paper/summary"
    claim = on_score("crps", remarks=[{"says": "Later {ours}.", "table": later, "if_sign_changes": True}])
    assert claim.tables == [GROWTH]
    assert caveat_of(claim, VARIANTS, **{later: VARIANTS.assign(gain=-3)}) == "Later -3."
    assert caveat_of(claim, VARIANTS, **{later: VARIANTS}) == ""
    assert caveat_of(claim, VARIANTS) == ""


def test_a_query_of_another_variant_needs_the_key_however_it_is_spaced():
    claim = Claim(**entry(where="variant=='footnote'", above=0))
    with pytest.raises(InputError, match=r"claim x: .*Add the key `variant: footnote`"):
        judge(claim, {GROWTH: VARIANTS})
    assert judge(claim.model_copy(update={"variant": "footnote"}), {GROWTH: VARIANTS}).ours == "0.5 to 5"


def test_only_the_papers_wording_gets_a_claim_the_mean(repository):
    claims = read_claims(repository / "config/claims.yaml")
    assert [claim.id for claim in claims if claim.mean and not claim.qualifier] == []


def test_the_true_forecast_enters_no_verdict_on_calibration(repository):
    claims = read_claims(repository / "config/claims.yaml")
    names = ["monte_carlo/calibration", "direct_annual/calibration"]
    tables = {name: pd.read_csv(repository / f"reference/{name}.csv") for name in names}
    tables[names[0]] = tables[names[0]].query("method != 'optimal'")
    true_forecast = tables[names[0]].query("method == 'copula'").assign(method="optimal", rejection_rate=0.99)
    extended = tables | {names[0]: pd.concat([tables[names[0]], true_forecast], ignore_index=True)}
    on_calibration = [claim for claim in claims if names[0] in claim.judged_tables]
    assert len(on_calibration) == 3
    assert judge_all(on_calibration, extended).equals(judge_all(on_calibration, tables))


def test_a_variant_does_not_judge_a_number_that_it_imposes_or_a_footnote():
    footnote = entry(
        variant="footnote", where="variant == 'footnote'", minus="variant == 'baseline'", paper=["0"]
    )
    claims = [on_score("crps", paper=["10"], imposed_by=["wide"]), Claim(**footnote)]
    judged = claims_tables(claims, {GROWTH: VARIANTS}, Departures(), [])["by_variant"]
    assert judged[["id", "variant"]].to_numpy().tolist() == [["crps", "footnote"]]


def test_the_monte_carlos_variants_are_another_optimal_forecast_and_another_table():
    name = "monte_carlo/calibration"
    table = pd.DataFrame({"optimal": ["y_and_x", "y_only"], "gain": [20.0, 5.0]})
    claim = Claim(**entry(table=name, where="optimal == 'y_and_x'", paper=["5"]))
    tables = {name: table, f"{name}_on_r": table.assign(gain=5.2), "monte_carlo/summary": table}
    [row] = rows_of(claims_tables([claim], tables, Departures(), [])["claims"])
    assert (row.ours, row.reproduced_under) == ("20", "y_only; calibration_on_r")


def test_a_variants_table_replaces_both_sides_of_a_comparison():
    first, second = "direct_annual/calibration", "monte_carlo/calibration"
    rates = {first: 6.0, second: 8.0, f"{first}_on_r": 5.0, f"{second}_on_r": 4.0}
    tables = {name: pd.DataFrame({"gain": [rate]}) for name, rate in rates.items()}
    claim = Claim(**entry(table=first, where="gain > 0", minus_table=second, minus="gain > 0", below=0))
    made = claims_tables([claim], tables, Departures(), [])
    assert (made["claims"]["ours"][0], made["by_variant"]["ours"][0]) == ("-2", "1")


def test_theorems_directions_and_values_are_counted_apart():
    claims = [
        on_score("crps", paper=["2"], analytic=True),
        on_score("qwcrps", paper=["7"]),
        on_score("qs10", wording="hedged"),
    ]
    rows = rows_of(claims_tables(claims, {GROWTH: VARIANTS[:3]}, Departures(), [])["claims"])
    assert tally_table(rows).splitlines()[2:] == [
        "| Stated values | 1 | 0 | 1 | 0 |",
        "| Stated directions | 1 | 1 (1 with a caveat) | 0 | 0 |",
        "| Analytic results | 1 | 1 | 0 | 0 |",
    ]
    assert tally(rows)[0] == "All 3 claims ran on the reference's data and settings."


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
        "1 of 3 claims ran on the reference's data and settings.",
        "  Stated values (1): 1 reproduced.",
        "1 of 3 claims ran on other data, which cannot judge the paper: 1 direction only."
        " In the reference: 1 reproduced.",
        "1 of 3 claims could not be run. In the reference: 1 reproduced.",
    ]


def test_the_references_tables_give_its_verdicts(repository):
    reference = repository / "reference"
    claims = read_claims(repository / "config/claims.yaml")
    assert all(claim.location.startswith("Section ") for claim in claims)
    claims = [claim for claim in claims if claim.table != "robustness/determinant"]  # too long to keep
    names = {name for claim in claims for name in claim.tables}
    tables = {name: pd.read_csv(reference / f"{name}.csv") for name in names}
    recorded = [row[:8] for row in read_rows(reference / "claims.csv") if row.table in tables]
    assert list(judge_all(claims, tables).itertuples(index=False, name=None)) == recorded


def test_the_growth_correlations_interval_counts_the_vectors_known_at_the_end_of_2007(repository):
    pits = pd.read_csv(repository / "reference/growth_at_risk/pits.csv")
    known = pits.query("variant == 'baseline' and horizon == 4 and origin <= '2006Q4'")
    [claim] = [
        one for one in read_claims(repository / "config/claims.yaml") if one.id == "growth_correlation"
    ]
    assert all(f"({len(known)} - 3)" in end for end in claim.interval)


def test_each_table_names_a_source_file_and_a_rule_file_that_exist(repository):
    files = {
        path for found in LINEAGES.values() if found.source for path in (found.source_file, found.rule_file)
    }
    assert [path for path in files if not (repository / path).is_file()] == []
