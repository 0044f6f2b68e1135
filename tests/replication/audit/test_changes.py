import json
from copy import deepcopy

import pandas as pd
import pytest

from densitypaths.replication.audit.changes import Departures, changed_settings, omitted_entries
from densitypaths.replication.audit.inputs import inputs_of, other_datasets

REFERENCE = {
    "seed": 1,
    "seeds": [1, 2],
    "monte_carlo": {"iterations": 500, "chunk": 250, "optimal": "y_and_x"},
    "bivariate": {"variants": [{"name": "baseline", "t_r": 120}, {"name": "short", "t_r": 60}]},
    "growth_at_risk": {"variants": ["baseline", "average"]},
}


def departures(**sections):
    config = deepcopy(REFERENCE)
    for name, value in sections.items():
        config[name] = config[name] | value if isinstance(value, dict) else value
    return Departures(changed_settings(config, REFERENCE, config, None) + omitted_entries(config, REFERENCE))


@pytest.mark.parametrize(
    "sections",
    [
        {"seeds": [7]},
        {"monte_carlo": {"chunk": 10, "optimal": "y_only"}},
        {"bivariate": {"variants": [{"name": "new", "t_r": 24}, {"name": "baseline", "t_r": 120}]}},
        {"bivariate": {"variants": [{"name": "baseline", "t_r": 120}, {"name": "short", "t_r": 24}]}},
        {"growth_at_risk": {"variants": ["baseline", "average", "stated_correlation"]}},
    ],
)
def test_what_leaves_the_baseline_alone_is_no_departure(sections):
    for table in ("monte_carlo/summary", "bivariate/summary", "growth_at_risk/summary"):
        assert departures(**sections).affecting(table).basis == "reference"


def test_a_change_reaches_the_tables_and_variants_that_it_can_move():
    found = departures(
        monte_carlo={"iterations": 5}, bivariate={"variants": [{"name": "baseline", "t_r": 24}]}
    )
    assert found.affecting("direct_annual/summary").names == ["monte_carlo.iterations"]
    assert found.affecting("bivariate/summary").names == ["bivariate.variants.baseline"]
    assert found.affecting("bivariate/summary", {"short"}).names == ["bivariate.variants.short"]
    assert found.affecting("direct_annual/msfe").basis == "reference"
    assert departures(seed=2).affecting("direct_annual/msfe").basis == "other settings"
    assert departures(seed=2).affecting("ar_example/summary").basis == "reference"


@pytest.mark.parametrize(
    ("file_hash", "numbers", "recorded_numbers", "other"),
    [
        ("resaved", "n", True, []),
        ("f", "another sample", True, []),
        ("revised", "m", True, ["growth"]),
        ("f", "n", False, []),
        ("resaved", "n", False, ["growth"]),
    ],
)
def test_data_are_the_references_by_their_numbers_or_their_files(
    tmp_path, file_hash, numbers, recorded_numbers, other
):
    def provenance(sha256, numbers_sha256):
        row = {"dataset": "growth", "status": "used", "file": f"{sha256}.xls", "sha256": sha256}
        pd.DataFrame([row | {"numbers_sha256": numbers_sha256}]).to_csv(
            tmp_path / "provenance.csv", index=False
        )
        return tmp_path / "provenance.csv"

    record = inputs_of(provenance("f", "n"))
    (tmp_path / "run.json").write_text(
        json.dumps(record if recorded_numbers else {"inputs": record["inputs"]})
    )
    assert other_datasets(provenance(file_hash, numbers), tmp_path / "run.json") == other


def test_the_extensions_designs_stand_apart_like_variants():
    paper, seasonal = ({"name": name, "iterations": 500} for name in ("paper", "seasonal"))
    reference = {"extensions": {"designs": [paper, seasonal]}}
    config = {"extensions": {"designs": [paper, seasonal | {"iterations": 6}, {"name": "new"}]}}
    found = Departures(changed_settings(config, reference, ["extensions"]))
    assert found.affecting("extensions/auto", {"paper"}).names == []
    assert found.affecting("extensions/auto", {"seasonal"}).names == ["extensions.designs.seasonal"]
