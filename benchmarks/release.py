"""The workflow beside an earlier release's, in one sitting: `python -m benchmarks.release CHECKOUT`.

CHECKOUT is a clone at that release, after `make env`. Both run on two cores, with their kernels compiled.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.harness import ROOT, publish
from benchmarks.jobs import Job, core_seconds, fresh, longest_chain, peak_mb, read_jobs, snakemake

# Work that release 70e3166 did not do, by a part of the name of its timings.
ADDED = ("window_60", "narrow", "inside_window", "l1qr", "stated_correlation", "figV4", "width")


def measures(root: Path, python: Path) -> Iterator[tuple[str, float]]:
    snakemake(fresh("compile", root), ["--configfile", "config/quick.yaml"], root=root, python=python)
    for figure in ("fig09", "fig12"):
        yield (
            f"seconds for {figure} from nothing",
            snakemake(fresh(figure, root), [figure], root=root, python=python).seconds,
        )
    folder = fresh("whole", root)
    whole = snakemake(folder, [], root=root, python=python)
    jobs = read_jobs(whole.printed, root)
    chain = longest_chain(jobs)
    yield "seconds for the default run", whole.seconds
    yield "jobs", len(jobs)
    yield "seconds in all jobs", core_seconds(jobs)
    yield "seconds in the jobs whose work the release had", core_seconds(list(filter(_is_old_work, jobs)))
    yield "seconds in the longest chain", core_seconds(chain)
    yield "all jobs over the longest chain", core_seconds(jobs) / core_seconds(chain)
    yield "MB in the largest job", peak_mb(root / folder)
    yield "seconds with nothing to do", snakemake(folder, [], root=root, python=python).seconds
    print(f"The longest chain in {root.name}:", ", ".join(f"{job.rule} {job.seconds:.1f}" for job in chain))


def _is_old_work(job: Job) -> bool:
    return not any(name in job.timing for name in ADDED)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    checkout = Path(sys.argv[1]).resolve()
    sides = {
        "release": (checkout, checkout / ".venv" / "bin" / "python"),
        "now": (ROOT, Path(sys.executable)),
    }
    table = pd.DataFrame({side: dict(measures(*where)) for side, where in sides.items()})
    table["release_over_now"] = table["release"] / table["now"]
    publish(table.rename_axis("measure").reset_index(), "benchmarks_release")
