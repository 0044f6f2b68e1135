"""The submission is checked against tasks.json by the rules of the hubverse docs, written out here anew."""

import json
import os
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import RHO, as_quantiles, simulate

ENSEMBLE = (
    Path(os.environ.get("DENSITYPATHS_DATA") or "missing").resolve().with_name("samples")
    / "flusight-ensemble"
)
ROUND, HORIZONS, LOCATIONS = "2024-12-28", [0, 1, 2, 3], ["01", "02", "US"]
LEVELS = [0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975]
FILE = f"{ROUND}-team-flu.csv"


def read(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def validate(path, tasks):
    """Returns the rows of samples."""
    rows, [config] = read(path), json.loads(Path(tasks).read_text())["rounds"]
    ids = list(config["model_tasks"][0]["task_ids"])
    assert set(rows) == {*ids, "output_type", "output_type_id", "value"}
    assert set(rows[config["round_id"]]) == {Path(path).name[:10]}
    assert not rows.duplicated([*ids, "output_type", "output_type_id"]).any()
    blocks = pd.Series(-1, rows.index)
    for number, task in enumerate(config["model_tasks"]):
        inside = rows["output_type"].isin(task["output_type"])
        for name, values in task["task_ids"].items():
            inside &= rows[name].isin(
                [*map(str, (values["required"] or []) + (values["optional"] or []))] or ["NA"]
            )
        blocks[inside], block = number, rows[inside]
        samples = block[block["output_type"] == "sample"]
        if samples.empty:
            continue
        rules, value = (task["output_type"]["sample"][key] for key in ("output_type_id_params", "value"))
        compound = rules["compound_taskid_set"]
        by_path = samples.groupby("output_type_id")
        assert (by_path[compound].nunique() == 1).all(axis=None)
        assert by_path["horizon"].agg(frozenset).nunique() == 1
        [count] = set(samples.groupby(compound)["output_type_id"].nunique())
        assert rules["min_samples_per_task"] <= count <= rules["max_samples_per_task"]
        assert samples["output_type_id"].str.len().max() <= rules["max_length"]
        numbers = samples["value"].map(int if value["type"] == "integer" else float)
        assert numbers.between(value["minimum"], value.get("maximum", np.inf)).all()
        required = set(task["output_type"]["quantile"]["output_type_id"]["required"])
        for _, part in block.groupby(ids):
            assert set(part.query("output_type == 'quantile'")["output_type_id"].map(float)) == required
    assert (blocks >= 0).all()
    samples = rows[rows["output_type"] == "sample"]
    assert (blocks[samples.index].groupby(samples["output_type_id"]).nunique() == 1).all()
    return samples


@pytest.fixture(scope="module")
def contents():
    """A hub with counts and shares at three locations, and a seasonal peak."""
    forecasts, actuals = [], []
    for seed, location in enumerate(LOCATIONS):
        normals, outcomes = simulate(60, HORIZONS, "W-SAT", seed=seed)
        rows = as_quantiles(normals, LEVELS).rename(columns={"quantile": "output_type_id"})
        rows["reference_date"] = rows.pop("origin").str[-10:]
        ends = pd.to_datetime(rows["reference_date"]) + pd.to_timedelta(7 * rows["horizon"], "D")
        rows = rows.assign(target_end_date=ends.astype(str), location=location, output_type="quantile")
        for target, base, scale in (("count", 200, 30), ("share", 0.5, 0.1)):
            forecasts.append(rows.assign(target=target, value=(base + scale * rows["value"]).round(4)))
            values = (base + scale * outcomes["value"]).round(4)
            actuals.append(
                outcomes.assign(
                    date=outcomes["date"].str[-10:], location=location, target=target, value=values
                )
            )
    forecasts, actuals = pd.concat(forecasts).astype(str), pd.concat(actuals)
    peak = forecasts.query("target == 'count' and horizon == '0' and reference_date == @ROUND")
    forecasts = pd.concat([forecasts, peak.assign(target="peak", horizon="NA", target_end_date="NA")])

    def block(target, value):
        timed = {"horizon": HORIZONS, "target_end_date": sorted(set(forecasts["target_end_date"]) - {"NA"})}
        ids = {
            "reference_date": sorted(set(forecasts["reference_date"])),
            "target": [target],
            "location": LOCATIONS,
        }
        kinds = {"quantile": {"output_type_id": {"required": LEVELS}, "is_required": True}}
        if value:
            rules = {
                "type": "character",
                "max_length": 6,
                "min_samples_per_task": 50,
                "max_samples_per_task": 2000,
            }
            rules["compound_taskid_set"] = ["reference_date", "location", "target"]
            kinds["sample"] = {"output_type_id_params": rules, "value": value}
        ids |= timed if value else dict.fromkeys(timed)
        return {
            "task_ids": {k: {"required": None, "optional": v} for k, v in ids.items()},
            "output_type": kinds,
        }

    blocks = [
        block("count", {"type": "integer", "minimum": 0}),
        block("share", {"type": "double", "minimum": 0, "maximum": 0.8}),
        block("peak", None),
    ]
    tasks = json.dumps(
        {"rounds": [{"round_id_from_variable": True, "round_id": "reference_date", "model_tasks": blocks}]}
    )

    return forecasts, actuals, tasks


@pytest.fixture
def hub(command, contents):
    """Saves the hub's files, or others in their place, and runs the command on them."""
    forecasts, actuals, tasks = contents

    def run(options="", forecasts=forecasts, actuals=actuals, tasks=tasks):
        Path("team-flu").mkdir(exist_ok=True)
        is_latest = forecasts["reference_date"] == ROUND
        forecasts[is_latest].to_csv(Path("team-flu", FILE), index=False)
        forecasts[~is_latest].to_csv("team-flu/earlier.csv", index=False)
        actuals.to_csv("a.csv", index=False)
        Path("tasks.json").write_text(tasks)
        return command(
            *shlex.split(f"hub-samples team-flu --tasks tasks.json --actuals a.csv --cores 1 {options}")
        )

    run.forecasts, run.actuals, run.tasks = forecasts, actuals, tasks
    return run


def test_the_submission_is_valid_and_keeps_the_models_rows_and_distributions(hub):
    done = hub()
    assert done.exit_code == 0, done.stderr
    samples, own = validate(Path("out", FILE), "tasks.json"), read(Path("team-flu", FILE))
    pd.testing.assert_frame_equal(read(Path("out", FILE))[: len(own)][list(own)], own)
    assert len(samples) == 2 * 3 * 4 * 1000
    both = samples.merge(own, on=["target", "location", "horizon", "target_end_date"], suffixes=("", "_own"))
    below = (both["value"].map(float) <= both["value_own"].map(float)) & (both["value_own"].map(float) != 0.8)
    shares = below[both["target"] == "count"].groupby(
        [both[k] for k in ("location", "horizon", "output_type_id_own")]
    )
    shares = shares.mean().reset_index(name="share")
    np.testing.assert_allclose(shares["share"], shares["output_type_id_own"].map(float), atol=0.02)

    paths = samples.query("target == 'count'").astype({"value": float})
    paths = paths.pivot(index=["location", "output_type_id"], columns="horizon", values="value")
    adjacent = [paths.loc[location].corr().loc["0", "1"] for location in LOCATIONS]
    assert np.mean(adjacent) == pytest.approx(RHO / np.hypot(1, RHO), abs=0.12)


def test_a_second_run_adds_a_target_and_a_third_replaces_it(hub):
    earlier = hub.forecasts.query("reference_date != @ROUND")
    hub("--select target=count --draws 50")
    for replaced in (False, True):
        done = hub("--select target=share --draws 60", pd.concat([earlier, read(Path("out", FILE))]))
        assert ("new samples replace 720 rows" in done.stderr) == replaced
        samples = validate(Path("out", FILE), "tasks.json")
        assert samples.groupby("target")["output_type_id"].nunique().to_dict() == {"count": 150, "share": 180}


@pytest.mark.parametrize("options", ["--select location=02", "--skip-failing"])
def test_series_that_get_no_new_samples_keep_their_old_ones(hub, options):
    hub("--ar1 0 --draws 50", hub.forecasts.query("reference_date == @ROUND"))
    before = read(Path("out", FILE))
    short = before.eval("location == '01' and horizon == '3' and output_type == 'quantile'")
    before = before[~short] if "skip" in options else before
    assert hub(f"--ar1 0.9 --draws 50 {options}", before).exit_code == 0
    after = read(Path("out", FILE))
    untouched = "location == '01'" if "skip" in options else "location != '02'"
    assert len(after) == len(before) and not after.equals(before)
    np.testing.assert_array_equal(after.query(untouched), before.query(untouched))


def test_samples_that_the_new_paths_do_not_reach_are_not_lost(hub):
    hub("--ar1 0 --draws 50", hub.forecasts.query("reference_date == @ROUND"))
    done = hub("--ar1 0 --draws 50 --horizons 0:2 --out again", read(Path("out", FILE)))
    assert "horizon 3" in done.stderr and "would be lost" in done.stderr and not Path("again").exists()


def test_series_that_lack_the_round_or_a_horizon_are_named(hub):
    latest = hub.forecasts["reference_date"] == ROUND
    absent = latest & hub.forecasts.eval("target == 'count' and location == '01'")
    short = latest & hub.forecasts.eval("target == 'share' and location == '02' and horizon == '3'")
    forecasts = hub.forecasts[~(absent | short)]
    assert "--skip-failing" in hub("--draws 50", forecasts).stderr
    said = hub("--draws 50 --skip-failing", forecasts).stderr
    assert "no samples: '01 / count'" in said and "'02 / share': skipped" in said
    assert list(read("out/skipped.csv")["series"]) == ["02 / share"]
    assert validate(Path("out", FILE), "tasks.json")["output_type_id"].nunique() == 4 * 50


def test_decimal_commas_do_not_reach_the_hub(hub):
    hub("--select target=count --draws 50")
    commas = {name: hub.forecasts[name].str.replace(".", ",") for name in ("value", "output_type_id")}
    hub("--select target=count --draws 50 --out commas", hub.forecasts.assign(**commas))
    pd.testing.assert_frame_equal(pd.read_csv(Path("commas", FILE)), pd.read_csv(Path("out", FILE)))


def test_an_earlier_round_can_be_chosen(hub):
    hub("--origin 2024-12-14 --select target=count --draws 50")
    assert set(validate("out/2024-12-14-team-flu.csv", "tasks.json")["target_end_date"]) > {"2024-12-14"}


@pytest.mark.parametrize(
    ("options", "edit", "cause"),
    [
        ("--draws 10", ("", ""), "takes 50 to 2000 samples"),
        ("--origin 2030-01-05", ("", ""), "no forecast has the origin"),
        ("--select target=count", ('"count"]', '"cases"]'), "does not allow the target 'count'"),
        ("--out team-flu", ("", ""), "would be lost"),
        ("", (f', "{ROUND}"]', "]"), f"has no round for {ROUND}"),
        ("", ('"02", ', ""), "does not allow the location '02'"),
        ("", ('"location", "target"]', '"target"]'), "must span every location"),
        ("--draws 50", ('"max_length": 6', '"max_length": 2'), "at most 2 characters"),
        ("", ('"sample"', '"mean"'), "takes no output of the type sample"),
        ("", ("model_tasks", "tasks"), "lacks 'model_tasks'"),
        ("", ('"rounds": [', '"rounds": [3, '), "not laid out as"),
        ("", ("{", "<"), "tasks.json: is not JSON"),
    ],
)
def test_what_the_hub_would_refuse_is_refused(hub, options, edit, cause):
    done = hub(options, tasks=hub.tasks.replace(*edit))
    assert done.exit_code == 1 and cause in done.stderr and not Path("out").exists()


def test_one_targets_actuals_are_not_used_for_another(hub):
    counts = hub.actuals.query("target == 'count'").drop(columns="target")
    assert "--select target=..." in hub(actuals=counts).stderr
    assert hub("--select target=count --draws 50", actuals=counts).exit_code == 0


def test_one_locations_actuals_are_not_used_for_another(hub):
    national = hub.actuals.query("location == 'US'").drop(columns="location")
    assert "--select location=..." in hub(actuals=national).stderr
    assert hub("--select location=US --draws 50", actuals=national).exit_code == 0


@pytest.mark.skipif(not ENSEMBLE.is_dir(), reason="needs the FluSight ensemble's files")
def test_the_flusight_ensemble_gives_a_valid_submission(command):
    done = command(
        *("hub-samples", str(ENSEMBLE / "model-output"), "--tasks", str(ENSEMBLE / "tasks.json")),
        *(
            "--actuals",
            str(ENSEMBLE / "target-hospital-admissions.csv"),
            "--select",
            "target=wk inc flu hosp",
        ),
    )
    assert done.exit_code == 0, done.stderr
    assert len(validate("out/2026-05-30-FluSight-ensemble.csv", ENSEMBLE / "tasks.json")) == 53 * 4 * 100


def test_a_release_after_the_round_changes_nothing(hub):
    known = hub.actuals.query("date < @ROUND").assign(as_of="2024-12-25")
    revised = hub.actuals.assign(as_of="2025-03-01", value=hub.actuals["value"].to_numpy()[::-1])
    files = []
    for actuals in (known, pd.concat([known, revised])):
        assert hub("--select target=count --draws 50", actuals=actuals).exit_code == 0
        files.append(Path("out", FILE).read_bytes())
    assert files[0] == files[1]
