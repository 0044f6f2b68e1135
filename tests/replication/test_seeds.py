import pandas as pd

from densitypaths.replication.audit.seeds import across_seeds, moving_verdicts


def claims(*verdicts):
    return pd.DataFrame({"id": ["z", "a"], "section": "4", "paper": "5", "ours": "6", "verdict": verdicts})


def test_only_the_verdicts_that_differ_between_seeds_are_listed():
    rows = across_seeds({7: claims("reproduced", "reproduced"), 2: claims("reproduced", "direction only")})
    assert rows[["id", "seed", "moves"]].to_numpy().tolist() == [
        ["z", 7, False],
        ["z", 2, False],
        ["a", 7, True],
        ["a", 2, True],
    ]
    headline, _, *listed = moving_verdicts(rows).splitlines()
    assert headline == "Under 2 seeds, 1 of 2 verdicts move."
    assert [line.split()[0] for line in listed] == ["a", "a"]
    assert moving_verdicts(rows[rows["id"] == "z"]) == "Under 2 seeds, 0 of 1 verdicts move."
