import pandas as pd
import pytest

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.claims_tables import claims_tables
from densitypaths.replication.audit.comparison import compare, key_columns, read_text_table
from densitypaths.replication.audit.reference import replace_reference
from densitypaths.replication.audit.tally import read_rows
from densitypaths.replication.audit.verify import account, distances, verify

NAME = "growth_at_risk/summary"
OLD = pd.DataFrame(
    {
        "variant": ["baseline", "baseline", "average", "average"],
        "score": ["crps", "qs10"] * 2,
        "ratio": [0.99, 0.9, 0.94, 0.63],
        "rejection_rate": 0.1,
    }
)
FURTHER = pd.DataFrame({"variant": "stated", "score": ["crps", "qs10"], "ratio": 0.75, "rejection_rate": 0.2})
WHERE = "variant == 'baseline' and score == 'qs10'"
CLAIMS = [Claim(id="tail", section="6.3", claim="x", table=NAME, where=WHERE, column="ratio", paper=["0.75"])]
SAME_RUN = Departures()


def write(folder, table, departures=SAME_RUN):
    made = claims_tables(CLAIMS, {NAME: table}, departures, [])
    for name, rows in {
        NAME: table,
        "claims": made["claims"],
        "claims_by_variant": made["by_variant"],
    }.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        rows.to_csv(folder / f"{name}.csv", index=False)
    return folder


@pytest.fixture
def reference(tmp_path):
    return write(tmp_path / "reference", OLD)


def outcomes(reference, table, departures=SAME_RUN):
    results = write(reference.with_name("results"), table, departures)
    return {
        found.table.removesuffix(".csv"): found[1:]
        for found in verify(results, reference, CLAIMS, departures)
    }


def test_further_variants_and_columns_in_any_order_leave_the_old_rows_the_same(reference):
    found = outcomes(reference, pd.concat([FURTHER, OLD[::-1]]).assign(years=14))
    assert found == {
        NAME: ("same", "new: 2 rows (stated); columns years"),
        "claims": ("same", ""),
        "claims_by_variant": ("same", "new: 1 row (stated)"),
    }


@pytest.mark.parametrize(
    ("table", "detail"),
    [
        (OLD.replace({0.63: 0.6302}), "line 5, ratio: 0.6302 against 0.63"),
        (OLD.replace({0.63: None}), "line 5, ratio: nothing against 0.63"),
        (OLD.assign(rejection_rate=[0.1, 0.104, 0.106, 0.1]), "line 4, rejection_rate: 0.106 against 0.1"),
        (OLD[:3], "no row for variant average, score qs10"),
        (OLD.drop(columns="rejection_rate"), "no column rejection_rate"),
    ],
)
def test_a_changed_or_lost_number_differs(reference, table, detail):
    assert outcomes(reference, table)[NAME] == ("differs", detail)


@pytest.mark.parametrize(
    ("ours", "agrees"),
    [("-0.00601 to 1", True), ("-0.0062 to 1", False), ("-0.006 to 2", False), ("1", False)],
)
def test_both_ends_of_a_range_are_held_to_the_tolerance(ours, agrees):
    new, old = (pd.DataFrame({"id": ["x"], "ours": [cell]}) for cell in (ours, "-0.006 to 1"))
    assert (not compare(new, old, ["id"]).faults) == agrees


def test_a_variant_left_out_is_not_verified_and_hides_no_fault_in_the_rest(reference):
    omitted = Departures(["growth_at_risk.variants.average"])
    found = outcomes(reference, OLD[:2], omitted)
    assert found[NAME] == (
        "not comparable",
        "other growth_at_risk settings; the 2 rows that are comparable agree",
    )
    assert found["claims"] == ("same", "")
    assert outcomes(reference, OLD[:2].assign(ratio=0.5), omitted)[NAME][0] == "differs"


@pytest.mark.parametrize(("ratio", "gap"), [(0.75, "-0.15"), (0.9, "+0")])
def test_other_data_give_a_distance_and_never_a_pass(reference, ratio, gap):
    other = Departures(datasets=["growth"])
    results = write(reference.with_name("results"), OLD.replace({0.9: ratio}), other)
    found, gaps = verify(results, reference, CLAIMS, other), distances(results, reference, CLAIMS, other)
    assert {outcome[1:] for outcome in found} == {("not comparable", "other growth data")}
    assert gaps.iloc[0, :4].tolist() == ["tail", str(ratio), "0.9", gap]
    assert "0 same, 0 differs, 3 not comparable" in account(found, gaps, [])


def test_every_table_of_the_reference_is_matched_by_keys_and_not_by_results(repository):
    for path in (repository / "reference").rglob("*.csv"):
        table = read_text_table(path)
        keys = table[key_columns(table)]
        assert not keys.duplicated().any(), path
        assert not keys.stack().str.fullmatch(r"-?\d+\.\d{4,}").any(), path


def test_a_new_reference_is_its_own_basis_and_keeps_the_seeds_until_they_are_run(reference, caplog):
    seeds, readme = reference / "seeds" / "verdicts.csv", reference.with_name("README.md")
    seeds.parent.mkdir()
    seeds.write_text("id,verdict\ntail,old\n")
    (reference / "stale.csv").touch()
    readme.write_text("Of 9 claims: old. More.")
    results = write(reference.with_name("results"), OLD.replace({0.9: 0.75}), Departures(datasets=["growth"]))

    replace_reference(results, list(results.rglob("*.csv")), [], "{}", readme)
    assert "old" in seeds.read_text() and not (reference / "stale.csv").exists()
    [row] = read_rows(reference / "claims.csv")
    assert (row.basis, row.reference_ours) == ("reference", "0.75")
    assert "growth data" in caplog.text
    assert readme.read_text() == "Of 1 claims: 1 reproduced, 0 direction only, 0 not reproduced. More."
    assert verify(results, reference, CLAIMS, SAME_RUN)[-1][:2] == ("seeds/verdicts.csv", "not comparable")

    (results / "seeds").mkdir()
    (results / "seeds" / "verdicts.csv").write_text("id,verdict\ntail,new\n")
    assert verify(results, reference, CLAIMS, SAME_RUN)[-1][:2] == ("seeds/verdicts.csv", "differs")
    replace_reference(results, list(results.rglob("*.csv")), [], "{}", readme)
    assert "new" in seeds.read_text()
