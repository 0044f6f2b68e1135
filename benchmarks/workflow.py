"""The whole workflow: `python -m benchmarks.workflow [cores] [draws] [scale]`. Runs go to runs/benchmark/."""

import json
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.harness import PAPER, ROOT, publish

FIFTEEN = [*(f"fig{number:02}" for number in range(1, 14)), "figA1", "figA2"]
DRAWN = [
    *(
        f"results/{folder}/summary.csv"
        for folder in ("monte_carlo", "direct_annual", "inflation_at_risk", "growth_at_risk")
    ),
    "results/extensions/estimators.csv",
]
Rows = Iterator[tuple[str, float]]


def fresh(name: str) -> Path:
    folder = Path("runs", "benchmark", name)
    shutil.rmtree(ROOT / folder, ignore_errors=True)
    return folder


def run(folder: Path, targets: list[str], cores: int = 2, **sections: dict) -> float:
    """The wall seconds of one call of Snakemake."""
    settings = [f"output_dir={folder}", *(f"{name}={json.dumps(keys)}" for name, keys in sections.items())]
    command = [sys.executable, "-m", "snakemake", *targets, "--cores", str(cores), "--config", *settings]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr[-3000:])
    return time.perf_counter() - start


def peak_mb(folder: Path, rule: str = "*") -> float:
    files = (ROOT / folder / "results" / "timings").glob(f"{rule}/*.tsv")
    return pd.concat(pd.read_csv(path, sep="\t", na_values="-") for path in files)["max_rss"].max()


def cores() -> Rows:
    two, one = fresh("two_cores"), fresh("one_core")
    figures = run(two, FIFTEEN)
    yield "seconds for the 15 figures on two cores", figures
    yield "seconds for everything on two cores", figures + run(two, [])
    yield "MB in the largest job", peak_mb(two)
    yield "seconds with nothing to do", run(two, [])
    yield "seconds to redraw figure 2", run(two, ["fig02", "--force"])
    yield "time for the 15 figures, one core over two", run(one, FIFTEEN, cores=1) / figures
    made = [
        path.relative_to(ROOT / one)
        for kind in ("csv", "png", "pdf")
        for path in (ROOT / one).rglob(f"*.{kind}")
    ]
    yield "tables and figures compared between one core and two", len(made)
    yield (
        "of which differ in any byte",
        sum((ROOT / one / f).read_bytes() != (ROOT / two / f).read_bytes() for f in made),
    )


def draws() -> Rows:
    """Against reference/, so the data must be the reference run's."""
    folder = fresh("doubled_draws")
    drawing = ("skewed_model", "inflation_at_risk", "growth_at_risk")
    run(
        folder,
        [str(folder / name) for name in DRAWN],
        **{s: {"draws": 2 * PAPER[s]["draws"]} for s in drawing},
        extensions={key: 2 * PAPER["extensions"][key] for key in ("draws", "path_draws")},
    )
    for name in DRAWN:
        doubled, usual = (
            pd.read_csv(ROOT / path)["ratio"]
            for path in (folder / name, name.replace("results", "reference"))
        )
        yield f"largest change in a ratio of {name}", (doubled - usual).abs().max(skipna=False)


def scale() -> Rows:
    """One skew-t design, at the paper's iterations and at ten times as many."""
    count, measured = PAPER["monte_carlo"]["iterations"], []
    for times in (1, 10):
        folder = fresh(f"iterations_x{times}")
        design = {"errors": ["skew_t"], "thetas": [0.4], "iterations": times * count}
        seconds = run(folder, ["monte_carlo_tables"], monte_carlo=design)
        measured.append(
            (seconds, peak_mb(folder, "monte_carlo_chunk"), peak_mb(folder, "monte_carlo_tables"))
        )
    for what, usual, tenfold in zip(
        ("time", "a chunk's memory", "the summary's memory"), *measured, strict=True
    ):
        yield f"{what}, ten times the iterations over the paper's", tenfold / usual


if __name__ == "__main__":
    parts = {part.__name__: part for part in (cores, draws, scale)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:] or parts:
        publish(pd.DataFrame(parts[name](), columns=["measure", "value"]), f"benchmarks_{name}")
