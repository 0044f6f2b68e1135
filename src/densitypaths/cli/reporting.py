"""What the command prints: warnings and a summary, or one error."""

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import click

from densitypaths.arguments import spelled_by
from densitypaths.cli.spelling import as_flag
from densitypaths.errors import DensityPathsError
from densitypaths.forecaster.remarks import caught_warnings

_MAX_FILES_NAMED = 8
_START_OF_LISTED_PROBLEM = re.compile(
    r"\n(?=\(\d+\) )"
)  # an error may list several, as "(1) ...", one to a line


@contextmanager
def reporting() -> Iterator[list[warnings.WarningMessage]]:
    """Turn errors into one message, and print the warnings at the end. After an error they are not printed."""
    try:
        with spelled_by(as_flag), caught_warnings() as caught:
            yield caught
    except DensityPathsError as error:
        problems = _START_OF_LISTED_PROBLEM.split(str(error))
        raise click.ClickException("\n".join(map(_printable, problems))) from None
    except MemoryError:
        raise click.ClickException("Out of memory. Use fewer draws, origins or series.") from None
    for message in warning_texts(caught):
        click.echo(f"Warning: {_printable(message)}", err=True)


def warning_texts(caught: list[warnings.WarningMessage]) -> list[str]:
    """Return the text of each distinct warning, leaving out deprecations, which are meant for programmers."""
    hidden = (DeprecationWarning, FutureWarning)
    return list(dict.fromkeys(str(each.message) for each in caught if not issubclass(each.category, hidden)))


def print_summaries(
    summaries: Mapping[str, str], files: Mapping[str, object], out: str, overall: Sequence[str] = ()
) -> None:
    """Print each series' summary, then any lines about all of them, and then the files that were written."""
    for series, summary in summaries.items():
        text = "\n".join(map(_printable, summary.split("\n")))
        click.echo(f"Series {_printable(series)}\n{text}\n" if series else f"{text}\n")
    for line in overall:
        click.echo(_printable(line))
    written = ", ".join(files) if len(files) <= _MAX_FILES_NAMED else f"{len(files)} files"
    click.echo(f"Wrote {written} to {click.format_filename(out)}.")


def _printable(text: str) -> str:
    """Replace control characters, by which text from a file could control the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
