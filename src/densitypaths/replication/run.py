"""Run the workflow as `make` does, with a short account on the terminal and Snakemake's full output in a log."""

import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import click

_PROGRESS_LINES = 20  # printed over a whole run
_LINES_SHOWN = 25  # from the end of the log, if Snakemake itself fails
# Lines of Snakemake's output.
_STEPS_DONE = re.compile(r"(\d+) of (\d+) steps \(.*\) done")
_WARNING_OR_ERROR = re.compile(r"(WARNING|ERROR): ")
_FAILED_RULE = re.compile(r"Error in rule (\w+):")
_LOG_OF_JOB = re.compile(r"\s+log: (.*?)(?: \(check log file.*)?$")


@click.command()
@click.option("--cores", default="all", show_default=True, help="How many cores to use.")
@click.option(
    "--configfile", type=click.Path(exists=True, dir_okay=False), help="Settings that override the paper's."
)
@click.option(
    "--directory",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    help="Write the results, figures and downloads to this folder, and not to the project's.",
)
def main(cores: str, configfile: str | None, directory: Path) -> None:
    """Run the whole replication. Start this command in the project's folder."""
    directory = directory.expanduser()  # the shell leaves the ~ in `make DIRECTORY=~/run`
    log = directory / ".snakemake" / "log" / "make.log"
    command = [sys.executable, "-m", "snakemake", "--cores", cores, "--nocolor"]
    if configfile:
        command += ["--configfile", configfile]
    if directory != Path():
        command += ["--directory", str(directory)]
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        log_file = log.open("w", encoding="utf-8", buffering=1)
    except OSError as error:
        raise click.ClickException(
            f"{log}: cannot be written ({error.strerror}). Send the output to a folder that you can write to, "
            "with `--directory FOLDER` or `make DIRECTORY=FOLDER`."
        ) from None
    click.echo(f"Running the replication. The detail goes to {log}.")
    progress = Progress()
    # Snakemake logs to its standard error. Its standard output holds the closing summary, which passes through.
    with (
        log_file,
        subprocess.Popen(command, stderr=subprocess.PIPE, text=True, errors="replace") as snakemake,
    ):
        assert snakemake.stderr
        for line in snakemake.stderr:
            log_file.write(line)
            for shown in progress.read(line.rstrip()):
                click.echo(shown)
    if snakemake.returncode:
        if not progress.failed_jobs:  # Snakemake itself stopped, and the end of its log says why
            click.echo("\n".join(log.read_text(encoding="utf-8").splitlines()[-_LINES_SHOWN:]))
        raise click.ClickException(
            f"The run did not finish; see {log}. What is done is kept, and the next run resumes."
        )
    if directory != Path():
        click.echo(f"The paths above are relative to {directory}.")


class Progress:
    """A filter on Snakemake's output that keeps the progress, each warning once, and every failure."""

    def __init__(self) -> None:
        self.failed_jobs = 0
        self._start, self._share_shown = time.monotonic(), 0
        self._already_shown: set[str] = set()
        self._failed_rule: str | None = None

    def read(self, line: str) -> Iterator[str]:
        """Take in one line of Snakemake's output, and yield the lines to show for it."""
        if step := _STEPS_DONE.match(line):
            done, total = map(int, step.groups())
            if (share := _PROGRESS_LINES * done // total) > self._share_shown:
                self._share_shown = share
                minutes, seconds = divmod(round(time.monotonic() - self._start), 60)
                yield f"{minutes:3}:{seconds:02}  {done} of {total} jobs done"
        elif _WARNING_OR_ERROR.match(line):
            yield from self._unless_shown(line)
        elif failure := _FAILED_RULE.match(line):
            self._failed_rule = failure[1]
            self.failed_jobs += 1
        elif self._failed_rule and (log := _LOG_OF_JOB.match(line)):
            yield from self._unless_shown(f"FAILED: {self._failed_rule}. Its log is {log[1]}.")
            self._failed_rule = None

    def _unless_shown(self, line: str) -> Iterator[str]:
        if line not in self._already_shown:
            self._already_shown.add(line)
            yield line


if __name__ == "__main__":
    main()
