"""The backtests of docs/backtests.md on published forecasts: python -m benchmarks.real_backtests FOLDER

FOLDER holds flusight/, flusight-ensemble/ and boe/, which that page describes.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd

import densitypaths as dp
from benchmarks.harness import publish

ADMISSIONS = "target-hospital-admissions.csv"


def california(folder: Path) -> dp.Backtest:
    """Backtest the total of four weeks' influenza admissions."""
    history = dp.read_history(folder / "model-output", folder / ADMISSIONS, horizons=(0, 3), lower_bound=0)
    return dp.evaluate(history, "sum")


def bank_of_england(folder: Path) -> dp.Backtest:
    """Backtest annual inflation from the fans under market interest rates. Each report has a block of rows."""
    sheet = pd.read_excel(folder / "cpiinternet.xls", sheet_name="CPI Forecast", header=4, index_col=3)
    sheet = sheet.filter(regex=r"^\d{4}Q\d")[sheet.index.isin(["Market Mode", "Uncertainty", "Skew"])]
    sheet = sheet.assign(origin=sheet.notna().idxmax(axis=1))  # a report starts with its own quarter
    cells = sheet.rename_axis("name").reset_index().melt(["origin", "name"], var_name="target_date").dropna()
    fans = cells.pivot_table(
        "value", ["origin", "target_date"], "name", aggfunc="first"
    )  # market rates come first
    history = dp.read_history(
        fans.rename(columns={"Market Mode": "mode"}), folder / "fan_history_2022Q3.csv", horizons=(0, 8)
    )
    return dp.evaluate(history, "annual-average", input="yoy")


def locations(folder: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Backtest the four-week total in every location with the command, and return its scores and calibration."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "densitypaths", "evaluate", str(folder / "model-output")]
        command += [
            "--actuals",
            str(folder / ADMISSIONS),
            "--select",
            "target=wk inc flu hosp",
            "--by",
            "location",
        ]
        command += ["--horizons", "0:3", "--lower-bound", "0", "--target", "sum", "--out", out]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return pd.read_csv(Path(out, "scores.csv")), pd.read_csv(Path(out, "calibration.csv"))


def summarise(scores: pd.DataFrame, calibration: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each distance and score. Several series give means and counts, and no interval or p-value."""
    rows = []
    for (ahead, score), found in scores.groupby(["ahead", "score"], sort=False):
        row = {"ahead": ahead, "score": score, "series": len(found), **found[["forecasts", "ratio"]].mean()}
        if len(found) == 1:
            row |= found[["ratio_low", "ratio_high", "p_value"]].iloc[0].to_dict()
        row["below_1"] = (found["ratio"] < 1).sum()
        row |= {name: (found["verdict"] == name).sum() for name in ("helps", "hurts")}
        if score == "crps":
            for method, part in calibration[calibration["ahead"] == ahead].groupby("method"):
                row[f"{method}_coverage_90"] = part["coverage_90"].mean()
                row[f"{method}_mean_pit"] = part["mean_pit"].mean()
                row[f"{method}_miscalibrated"] = (part["p_value"] < 0.05).sum()
        rows.append(row)
    return pd.DataFrame(rows)


def main(folder: Path) -> None:
    single = {
        "California": california(folder / "flusight"),
        "Bank of England": bank_of_england(folder / "boe"),
    }
    tables = {name: summarise(backtest.scores, backtest.calibration) for name, backtest in single.items()}
    tables["FluSight ensemble"] = summarise(*locations(folder / "flusight-ensemble"))
    publish(
        pd.concat(tables, names=["source", None]).reset_index(level=0).round(3), "benchmarks_real_backtests"
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if lacking := [
        name for name in ("flusight", "flusight-ensemble", "boe") if not Path(sys.argv[1], name).is_dir()
    ]:
        sys.exit(
            f"{sys.argv[1]} has no folder {' or '.join(lacking)}. docs/backtests.md says what each holds."
        )
    main(Path(sys.argv[1]))
