import numpy as np
import pandas as pd
import pytest

from densitypaths.replication.audit.changes import Departures
from densitypaths.replication.audit.claims import Claim
from densitypaths.replication.audit.claims_tables import claims_tables
from densitypaths.replication.audit.comparison import compare, key_columns, read_text_table
from densitypaths.replication.audit.digests import DIGEST_SUFFIX
from densitypaths.replication.audit.manifest import MANIFEST, reference_faults, write_manifest
from densitypaths.replication.audit.reference import replace_reference
from densitypaths.replication.audit.tally import read_rows, tally_table
from densitypaths.replication.audit.verify import (
    distances_from_reference,
    format_verification,
    verification_table,
)
from densitypaths.replication.summaries import mean_table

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
CLAIMS = [
    Claim(
        id="tail",
        section="6.3",
        claim="x",
        location="6.3",
        table=NAME,
        where=WHERE,
        column="ratio",
        paper=["0.75"],
    )
]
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


def certified(results, reference, departures=SAME_RUN, claims=CLAIMS):
    write_manifest(reference)
    tables = [path.relative_to(results).as_posix() for path in sorted(results.rglob("*.csv"))]
    return verification_table(tables, results, reference, claims, departures)


def statuses(found):
    return {row.table.removesuffix(".csv"): (row.status, row.reason) for row in found.itertuples()}


def outcomes(reference, table, departures=SAME_RUN):
    return statuses(
        certified(write(reference.with_name("results"), table, departures), reference, departures)
    )


def test_further_variants_and_columns_in_any_order_leave_the_old_rows_the_same(reference):
    found = outcomes(reference, pd.concat([FURTHER, OLD[::-1]]).assign(years=14))
    assert found == {
        NAME: ("same", "new, and so not compared: 2 rows (stated); columns years"),
        "claims": ("same", ""),
        "claims_by_variant": ("same", "new, and so not compared: 1 row (stated)"),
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
    [(("-0.00601", "1"), True), (("-0.0062", "1"), False), (("-0.006", "2"), False), (("", "1"), False)],
)
def test_both_ends_of_a_range_are_held_to_the_tolerance(ours, agrees):
    columns = ["id", "ours_min", "ours_max"]
    new, old = (pd.DataFrame([["x", *ends]], columns=columns) for ends in (ours, ("-0.006", "1")))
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
    found, gaps = (
        certified(results, reference, other),
        distances_from_reference(results, reference, CLAIMS, other),
    )
    assert set(statuses(found).values()) == {("not comparable", "other growth data")}
    assert gaps.iloc[0, :4].tolist() == ["tail", str(ratio), "0.9", gap]
    assert "0 same, 0 differs, 3 not comparable" in format_verification(found, gaps)


def test_every_table_of_the_reference_is_matched_by_keys_and_not_by_results(repository):
    for path in (repository / "reference").rglob("*.csv"):
        if path.name.endswith(DIGEST_SUFFIX):
            continue
        table = read_text_table(path)
        keys = table[key_columns(table)]
        assert not keys.duplicated().any(), path
        assert not keys.stack().str.fullmatch(r"-?\d+\.\d{4,}").any(), path


def test_a_new_reference_is_its_own_basis_and_keeps_the_seeds_until_they_are_run(reference, caplog):
    seeds, readme = reference / "seeds" / "verdicts.csv", reference.with_name("README.md")
    seeds.parent.mkdir()
    seeds.write_text("id,verdict\ntail,old\n")
    (reference / "stale.csv").touch()
    readme.write_text("<!-- tally -->\n\nstale\n\n<!-- end of tally -->\nMore.")
    results = write(reference.with_name("results"), OLD.replace({0.9: 0.75}), Departures(datasets=["growth"]))

    replace_reference(results, list(results.rglob("*.csv")), [], "{}", readme)
    assert "old" in seeds.read_text() and not (reference / "stale.csv").exists()
    [row] = read_rows(reference / "claims.csv")
    assert (row.basis, row.reference_ours) == ("reference", "0.75")
    assert "growth data" in caplog.text
    assert readme.read_text() == f"<!-- tally -->\n\n{tally_table([row])}\n\n<!-- end of tally -->\nMore."
    assert statuses(certified(results, reference))["seeds/verdicts"][0] == "not comparable"

    (results / "seeds").mkdir()
    (results / "seeds" / "verdicts.csv").write_text("id,verdict\ntail,new\n")
    assert statuses(certified(results, reference))["seeds/verdicts"][0] == "differs"
    replace_reference(results, list(results.rglob("*.csv")), [], "{}", readme)
    assert "new" in seeds.read_text()


def test_the_certificate_has_the_largest_difference_and_what_either_run_lacks(reference):
    results = write(reference.with_name("results"), OLD.replace({0.63: 0.63005, 0.94: 0.93998}))
    (results / "claims_by_variant.csv").rename(results / "further.csv")
    found = certified(results, reference).set_index("table")
    assert list(found) == ["status", "largest_difference", "reason"]
    assert found["status"].to_dict() == {
        "claims.csv": "same",
        "further.csv": "new",
        f"{NAME}.csv": "same",
        "claims_by_variant.csv": "differs",
    }
    assert found.loc[f"{NAME}.csv", "largest_difference"] == pytest.approx(5e-5)


def test_a_tiny_determinant_is_held_to_its_own_size():
    new, near, old = (
        pd.DataFrame({"k": ["x"], "median_determinant": [cell]}) for cell in ("2e-10", "1.00001e-10", "1e-10")
    )
    assert compare(new, old, ["k"]).faults and not compare(near, old, ["k"]).faults


@pytest.mark.parametrize(("flips", "status"), [(1, "same"), (2, "same"), (8, "differs")])
def test_a_flipped_test_is_tolerated_in_all_that_derives_from_it(tmp_path, flips, status):
    name, claims = "monte_carlo/calibration", []
    claims.append(
        Claim(
            id="rate",
            section="4",
            claim="x",
            location="4",
            table=name,
            where="year > 0",
            column="100 * rejection_rate",
            above=0,
        )
    )

    def run(folder, rejections):
        decisions = (np.arange(500) < rejections)[:, None]
        table = mean_table(decisions, "rejection_rate", {"year": [1]}, 999, np.random.default_rng(0))
        (folder / name).parent.mkdir(parents=True)
        table.to_csv(folder / f"{name}.csv", index=False)
        claims_tables(claims, {name: table}, SAME_RUN, [])["claims"].to_csv(
            folder / "claims.csv", index=False
        )
        return folder

    found = certified(run(tmp_path / "results", 25 + flips), run(tmp_path / "reference", 25), claims=claims)
    assert found["status"].tolist() == [status, status]


def curves():
    cells = [["baseline", "average"], [2001, 2002], ["copula", "benchmark"], np.linspace(-1, 4, 240)]
    table = pd.MultiIndex.from_product(cells, names=["variant", "year", "method", "value"]).to_frame(
        index=False
    )
    return table.assign(density=np.random.default_rng(0).random(len(table)))


def with_cell(column, value, row=700):
    return lambda table: table.assign(
        **{column: table[column].astype(object).mask(table.index == row, value)}
    )


@pytest.mark.parametrize(
    ("change", "status"),
    [
        (lambda table: table.assign(density=table["density"] + 1e-9, further=1), "same"),
        (lambda table: table.assign(density=table["density"] + 2e-4 * (table.index == 700)), "differs"),
        (lambda table: table.assign(density=table["density"].rename({700: 701, 701: 700})), "differs"),
        (with_cell("density", "garbage"), "differs"),
        (with_cell("density", None), "differs"),
        (with_cell("method", "benchmark"), "differs"),
        (with_cell("year", 2003), "differs"),
        (lambda table: table.drop(700), "differs"),
        (lambda table: pd.concat([table.loc[:700], table.loc[700:]]), "differs"),
        (lambda table: table.drop(columns="density"), "differs"),
        (lambda table: table[:0], "differs"),
    ],
)
def test_the_digest_of_a_long_table_notices_one_row_in_the_whole_and_in_a_variants_part(
    reference, change, status
):
    results = write(reference.with_name("results"), OLD)
    whole, part = (results / "growth_at_risk" / name / "densities.csv" for name in ("", "variants/baseline"))
    part.parent.mkdir(parents=True)
    curves().to_csv(whole, index=False)
    reference.with_name("README.md").touch()
    replace_reference(results, list(results.rglob("*.csv")), [], "{}", reference.with_name("README.md"))
    assert (reference / "growth_at_risk/densities.digest.csv").stat().st_size < whole.stat().st_size / 100

    changed = change(curves())
    changed.to_csv(whole, index=False)
    changed[changed["variant"] == "baseline"].to_csv(part, index=False)
    found = statuses(certified(results, reference))
    assert (
        found["growth_at_risk/densities"][0]
        == found["growth_at_risk/variants/baseline/densities"][0]
        == status
    )


@pytest.mark.parametrize("content", [b"", b"garbage\n", b"\xff\xfe\x00", b'variant,score\n"a,b,c\n1,2,3,4'])
def test_a_file_that_is_no_table_differs(reference, content):
    results = write(reference.with_name("results"), OLD)
    for name in (NAME, "claims"):
        (results / f"{name}.csv").write_bytes(content)
    found = statuses(certified(results, reference))
    assert found[NAME][0] == found["claims"][0] == "differs"


@pytest.mark.parametrize(
    ("damage", "name", "fault"),
    [
        (lambda path: path.unlink(), f"{NAME}.csv", "is missing"),
        (lambda path: path.unlink(), "figures/fig01.png", "is missing"),
        (lambda path: path.unlink(), MANIFEST, "is missing"),
        (lambda path: path.write_text("other"), "figures/fig01.png", "is not the file"),
        (lambda path: path.write_text("a,b"), "seeds.csv", "is not in the manifest"),
    ],
)
def test_a_damaged_reference_verifies_no_run(reference, tmp_path, damage, name, fault):
    (reference / "figures").mkdir()
    (reference / "figures" / "fig01.png").write_text("picture")
    results = write(tmp_path / "results", OLD)
    assert set(certified(results, reference)["status"]) == {"same"}
    damage(reference / name)
    found = verification_table([f"{NAME}.csv"], results, reference, CLAIMS, SAME_RUN).set_index("table")
    status, reason = found.loc[f"reference/{name}", ["status", "reason"]]
    assert status == "differs" and fault in reason


def test_the_projects_reference_is_whole(repository):
    assert reference_faults(repository / "reference") == {}
