import pandas as pd
import pytest

from densitypaths.replication.audit.claims import judge, tally

TABLE = pd.DataFrame({"cell": [1, 2, 3], "gain": [6.1, 9.0, -1.0], "se": [0.2, 0.2, 0.2]})


@pytest.mark.parametrize(
    ("where", "rule", "verdict"),
    [
        ("cell == 1", {"paper": ["6"]}, "reproduced"),
        ("cell == 1", {"paper": ["6.0"]}, "not reproduced"),
        ("cell == 1", {"paper": ["6.0"], "se": "se"}, "reproduced"),
        ("cell == 1", {"paper": ["7"], "above": 0}, "direction only"),
        ("cell == 1", {"paper": ["7"], "about": True}, "reproduced"),
        ("cell < 3", {"paper": ["6", "9"]}, "reproduced"),
        ("cell > 0", {"paper": ["6", "9"], "above": 0}, "not reproduced"),
        ("cell > 0", {"above": 0}, "not reproduced"),
        ("cell > 0", {"above": 0, "mean": True}, "reproduced"),
        ("cell == 1", {"minus": "cell == 2", "below": 0}, "reproduced"),
        ("cell == 1", {"minus": "cell == 9", "below": 0}, "not reproduced"),
        ("cell == 9", {"above": 0}, "not reproduced"),
    ],
)
def test_policy(where, rule, verdict):
    claim = {"id": "x", "section": "1", "claim": "x", "table": "t", "column": "gain", "where": where, **rule}
    assert judge(claim, TABLE)["verdict"] == verdict


def test_the_error_of_a_mean_shrinks_with_independent_designs_only():
    claim = {"id": "x", "section": "1", "claim": "x", "table": "t", "column": "gain", "where": "gain > 0"}
    claim |= {"paper": ["5"], "se": "se", "mean": True}
    table = pd.DataFrame({"theta": [0.1, 0.2, 0.3, 0.4], "gain": 7.5, "se": 1.0})
    assert judge(claim, table)["verdict"] == "not reproduced"
    assert judge(claim, table.assign(theta=0.1))["verdict"] == "reproduced"


def test_readme_has_the_tally_of_the_reference_run(repository):
    assert (
        tally(pd.read_csv(repository / "reference" / "claims.csv")) in (repository / "README.md").read_text()
    )
