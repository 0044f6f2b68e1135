"""Each command reads, computes and writes, and prints either a summary or one error."""

import dataclasses
import inspect
import re
import shlex
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click

from densitypaths.arguments import spelled_by
from densitypaths.cli.spelling import as_flag
from densitypaths.errors import DensityPathsError, DensityPathsWarning, InputError, warn
from densitypaths.forecaster import backtest, transformation
from densitypaths.forecaster.history import History
from densitypaths.forecaster.limits import check_sampling
from densitypaths.forecaster.reading.densities import Shape
from densitypaths.forecaster.reading.reader import Reader, each_series, read_history
from densitypaths.forecaster.reading.sources import Format
from densitypaths.forecaster.results import tables as results
from densitypaths.forecaster.results.output import Files, write_files

Result = TypeVar("Result")
_ON_REQUEST = (
    "draws*.csv",
    "paths*.csv",
    "probabilities.csv",
    "fan*.png",
    "densities*.png",
    "correlation*.csv",
)


def transform(
    out: str,
    below: tuple[float, ...],
    above: tuple[float, ...],
    consecutive: int,
    save_draws: bool,
    plots: bool,
    **options: Any,
) -> None:
    """Forecast a target from FORECASTS, a file or a folder of files."""
    with _reporting():
        if consecutive != 1 and not (below or above):
            raise InputError("--consecutive goes with --below or --above.")
        if (below or above) and not (options["target"] or options["weights"]):
            options["target"] = "min" if below else "max"
        options["quantiles"] = options["quantiles"] or ()
        inputs, several = _inputs(options), bool(options["by"])

        def run(history: History, **arguments: Any) -> tuple[Files, str]:
            result = transformation.transform(history, **arguments)
            files, summary = results.transformation_files(result, save_draws, plots), repr(result)
            if below or above:
                table = files["probabilities.csv"] = results.probabilities(result, below, above, consecutive)
                chances = table.set_index(["event", "target", "method"])["probability"].unstack(sort=False)
                summary += "\n" + chances.to_string(float_format="{:.3f}".format)
            return files, summary

        done = _for_each_series(run, options)
        parts = [files for files, _ in done.values()]
        files = results.merged(list(done), parts) if several else parts[0]
        write_files(files, out, inputs)
        older = {path.name for pattern in _ON_REQUEST for path in Path(out).glob(pattern)} - set(files)
        if older := older - {Path(path).name for path in inputs}:
            warn(f"In {out}, these are not from this run: {', '.join(sorted(older))[:200]}.")
    _print_summaries({series: summary for series, (_, summary) in done.items()}, files, out)


def evaluate(out: str, **options: Any) -> None:
    """Backtest FORECASTS: does the copula help them?"""
    with _reporting() as caught:
        inputs, several = _inputs(options), bool(options["by"])
        done = _for_each_series(backtest.evaluate, options)
        files = results.backtest_files(list(done.values()), several, _messages(caught))
        write_files(files, out, inputs)
    _print_summaries({series: repr(test) for series, test in done.items()}, files, out)


def example(folder: str) -> None:
    """Write simulated forecasts and actuals to DIR, to start from."""
    from densitypaths.forecaster.example import example_files  # slow to import

    files = example_files()
    with _reporting():
        for name, table in files.items():
            path = Path(folder, name)
            if (
                path.is_file()
                and path.read_bytes() != table.to_csv(index=False, lineterminator="\n").encode()
            ):
                raise InputError(f"{path}: exists, and would be overwritten. Choose another folder.")
        write_files(files, folder)
    forecasts, actuals = (shlex.quote(Path(folder, name).as_posix()) for name in files)
    click.echo(
        "Wrote simulated quarterly growth and its forecasts. Try:\n"
        f"densitypaths transform {forecasts} --actuals {actuals} --input growth --target annual-average"
    )


def _inputs(options: dict[str, Any]) -> list[str]:
    return [options[name] for name in ("forecasts", "actuals", "correlation") if options[name]]


def _for_each_series(run: Callable[..., Result], options: dict[str, Any]) -> dict[str, Result]:
    """Takes the options that concern reading, and passes `run` the rest."""

    def take(*names: str) -> list[Any]:
        return [options.pop(name) for name in names]

    target, weights = take("target", "weights")
    if (target is None) == (weights is None):
        raise InputError("Give either --target or --weights.")
    check_sampling(options["draws"], options["seed"])
    forecasts, actuals, by = take("forecasts", "actuals", "by")
    reading = inspect.signature(read_history).parameters
    reader = _reader(**{name: options.pop(name) for name in list(options) if name in reading})
    table, outcomes = reader.tables(forecasts, actuals)
    done = {}
    for series, rows in each_series(table, by) if by else [("", table)]:
        with _naming(series):
            done[series] = run(reader.history(rows, outcomes, series), target=target or weights, **options)
    return done


def _reader(**keywords: Any) -> Reader:
    if hasattr(Reader, "of"):
        return Reader.of(**keywords)

    def build(kind: Any, **parts: Any) -> Any:
        names = [field.name for field in dataclasses.fields(kind) if field.name in keywords]
        return kind(**{name: keywords.pop(name) for name in names}, **parts)

    return build(Reader, form=build(Format), shape=build(Shape))


@contextmanager
def _naming(series: str) -> Iterator[None]:
    """Put the series' name before its errors and warnings."""
    prefix = f"Series {series!r}: " if series else ""
    try:
        with warnings.catch_warnings(record=True) as caught:
            yield
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    for message in _messages(caught):
        warn(prefix + message)


@contextmanager
def _reporting() -> Iterator[list[warnings.WarningMessage]]:
    """Warnings are printed on success only, so that a failure is one message."""
    try:
        with spelled_by(as_flag), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", DensityPathsWarning)
            yield caught
    except DensityPathsError as error:
        raise click.ClickException(_printable(str(error))) from None
    except MemoryError:
        raise click.ClickException("Out of memory. Use fewer draws, origins or series.") from None
    for message in _messages(caught):
        click.echo(f"Warning: {_printable(message)}", err=True)


def _messages(caught: list[warnings.WarningMessage]) -> list[str]:
    hidden = (DeprecationWarning, FutureWarning)
    return list(
        dict.fromkeys(str(warning.message) for warning in caught if not issubclass(warning.category, hidden))
    )


def _printable(text: str) -> str:
    """Without the control characters by which a file's text could steer the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def _print_summaries(summaries: dict[str, str], files: Files, out: str) -> None:
    for series, summary in summaries.items():
        click.echo(f"Series {_printable(series)}\n{summary}\n" if series else summary)
    click.echo(
        f"Wrote {', '.join(files) if len(files) < 9 else f'{len(files)} files'} to {click.format_filename(out)}."
    )
