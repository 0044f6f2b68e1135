"""The whole workflow: `python -m benchmarks.workflow [cores] [memory] [draws] [scale]`."""

import sys
from collections.abc import Iterator

import pandas as pd

from benchmarks.harness import PAPER, ROOT, publish
from benchmarks.jobs import (
    command,
    fresh,
    longest_chain,
    peak_mb,
    peak_mb_with_workers,
    read_jobs,
    snakemake,
    total_seconds,
)

DRAWN = [
    *(
        f"results/{folder}/summary.csv"
        for folder in ("monte_carlo", "direct_annual", "inflation_at_risk", "growth_at_risk")
    ),
    "results/extensions/estimators.csv",
]
MANY_CORES = 32
Rows = Iterator[tuple[str, float]]


def cores() -> Rows:
    """Compare a run on one core with one whose long jobs have two workers, and bound the gain from many cores."""
    two, one = fresh("two_cores"), fresh("one_core")
    on_two, on_one = snakemake(two, [], threads=2), snakemake(one, [], cores=1)
    yield "time on one core over two", on_one.seconds / on_two.seconds

    # The run with workers shows how much of each job they take over. A dry run says how many they would be.
    planned = read_jobs(snakemake(two, ["--dry-run", "--forceall"], cores=MANY_CORES).printed)
    chain, on_one_core = longest_chain(planned), total_seconds(read_jobs(on_one.printed))
    yield "processor seconds of all jobs on one core", on_one_core
    for job in chain:
        yield f"seconds of {job.rule}, in the longest chain at {MANY_CORES} cores", job.seconds
    yield "all jobs over that chain", on_one_core / total_seconds(chain)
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


def memory() -> Rows:
    """Run the largest jobs alone, with one worker and with eight."""
    targets = [
        "results/inflation_at_risk/chunks/further/0-565.npz",
        "results/bivariate/chunks/further/0-650.npz",
        "results/monte_carlo/chunks/skew_t/0-500.npz",
        "results/extensions/applications/fred_md.csv",
    ]
    for target in targets:
        for workers in (1, 8):
            folder = fresh("memory")
            call = command(folder, [str(folder / target)], cores=workers, threads=workers)
            yield f"MB for {target}, workers: {workers}", peak_mb_with_workers(call)


def draws() -> Rows:
    """Double the draws, and compare the ratios with reference/. The data must be the reference run's."""
    folder = fresh("doubled_draws")
    drawing = ("skewed_model", "inflation_at_risk", "growth_at_risk")
    snakemake(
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
    """Run one skew-t design at the paper's iterations and at ten times as many."""
    count, measured = PAPER["monte_carlo"]["iterations"], []
    for times in (1, 10):
        folder = fresh(f"iterations_x{times}")
        design = {"errors": ["skew_t"], "thetas": [0.4], "iterations": times * count}
        seconds = snakemake(folder, ["monte_carlo_tables"], monte_carlo=design).seconds
        measured.append(
            (
                seconds,
                peak_mb(ROOT / folder, "monte_carlo_chunk"),
                peak_mb(ROOT / folder, "monte_carlo_tables"),
            )
        )
    for what, usual, tenfold in zip(
        ("time", "a chunk's memory", "the summary's memory"), *measured, strict=True
    ):
        yield f"{what}, ten times the iterations over the paper's", tenfold / usual


if __name__ == "__main__":
    parts = {part.__name__: part for part in (cores, memory, draws, scale)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:] or parts:
        publish(pd.DataFrame(parts[name](), columns=["measure", "value"]), f"benchmarks_{name}")
