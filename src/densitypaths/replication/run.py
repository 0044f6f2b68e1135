"""What `make` runs: Snakemake, with a short account of its progress on the terminal and the detail in a log."""

import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import click

_PROGRESS_LINES = 20
_STEP = re.compile(r"(\d+) of (\d+) steps \(.*\) done")
_FROM_A_JOB = re.compile(r"(WARNING|ERROR): ")
_FAILED_RULE = re.compile(r"Error in rule (\w+):")
_JOBS_LOG = re.compile(r"\s+log: (.*?)(?: \(check log file.*)?$")
_LAST_LINES = 25


@click.command()
@click.option("--cores", default="all", show_default=True, help="As Snakemake's --cores.")
@click.option("--configfile", type=click.Path(exists=True, dir_okay=False), help="Settings over the paper's.")
def main(cores: str, configfile: str | None) -> None:
    """Run the whole replication, from the project's folder."""
    log = Path(".snakemake", "log", "make.log")
    command = [sys.executable, "-m", "snakemake", "--cores", cores, "--nocolor"]
    command += ["--configfile", configfile] if configfile else []
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        detail = log.open("w", encoding="utf-8", buffering=1)
    except OSError as error:
        raise click.ClickException(f"{log}: cannot be written ({error.strerror}).") from None
    click.echo(f"Running the replication. The detail goes to {log}.")
    progress = Progress()
    # Snakemake's account goes to its standard error. The closing lines are its output, which passes through.
    with detail, subprocess.Popen(command, stderr=subprocess.PIPE, text=True, errors="replace") as snakemake:
        assert snakemake.stderr
        for line in snakemake.stderr:
            detail.write(line)
            for shown in progress.read(line.rstrip()):
                click.echo(shown)
    if snakemake.returncode:
        if not progress.failed_jobs:  # Snakemake itself stopped, and its last words say why
            click.echo("\n".join(log.read_text(encoding="utf-8").splitlines()[-_LAST_LINES:]))
        raise click.ClickException(
            f"The run did not finish; see {log}. What is done is kept, and the next run resumes."
        )


class Progress:
    """Picks from Snakemake's output what a person needs: progress, each warning once, and every failure."""

    def __init__(self) -> None:
        self.failed_jobs = 0
        self._start, self._share_shown = time.monotonic(), 0
        self._said: set[str] = set()
        self._failed_rule: str | None = None

    def read(self, line: str) -> Iterator[str]:
        if step := _STEP.match(line):
            done, total = map(int, step.groups())
            if (share := _PROGRESS_LINES * done // total) > self._share_shown:
                self._share_shown = share
                minutes, seconds = divmod(round(time.monotonic() - self._start), 60)
                yield f"{minutes:3}:{seconds:02}  {done} of {total} jobs done"
        elif _FROM_A_JOB.match(line):
            yield from self._once(line)
        elif failure := _FAILED_RULE.match(line):
            self._failed_rule = failure[1]
            self.failed_jobs += 1
        elif self._failed_rule and (log := _JOBS_LOG.match(line)):
            yield from self._once(f"FAILED: {self._failed_rule}. Its log is {log[1]}.")
            self._failed_rule = None

    def _once(self, line: str) -> Iterator[str]:
        if line not in self._said:
            self._said.add(line)
            yield line


if __name__ == "__main__":
    main()
