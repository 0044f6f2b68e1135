"""What each command does: it reads, computes and writes. An option goes to the library's argument of its name."""

import inspect
import shlex
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import click

from densitypaths.cli.reporting import messages, print_summaries, reporting
from densitypaths.errors import InputError, warn
from densitypaths.forecaster import backtest, transformation
from densitypaths.forecaster.history import History
from densitypaths.forecaster.hub.submission import submission
from densitypaths.forecaster.limits import check_sampling
from densitypaths.forecaster.reading.reader import Reader, read_history
from densitypaths.forecaster.results.backtest_page import Section, backtest_files, backtest_section, overview
from densitypaths.forecaster.results.output import Files, merged, write_files
from densitypaths.forecaster.results.remarks import remark_files
from densitypaths.forecaster.results.tables import probabilities, transformation_files
from densitypaths.forecaster.series.by_series import Policy, run_each
from densitypaths.forecaster.series.histories import last_origin, series_readings
from densitypaths.forecaster.series.messages import LastOrigin, warn_of_older_origins
from densitypaths.forecaster.series.workers import Workers

Result = TypeVar("Result")
# Files that only some runs write, so that one left from an earlier run could pass for this one's.
_OF_SOME_SERIES = ("skipped.csv", "warnings.csv")
_ON_REQUEST = (
    "draws*.csv",
    "paths*.csv",
    "probabilities.csv",
    "fan*.png",
    "densities*.png",
    "correlation*.csv",
)


class _Request(NamedTuple):
    """What `transform` is to report of each series."""

    below: Sequence[float]
    above: Sequence[float]
    consecutive: int
    save_draws: bool
    plots: bool


class _Transformed(NamedTuple):
    files: Files
    summary: str
    origin: LastOrigin


def transform(out: str, **options: Any) -> None:
    with reporting():
        request = _Request(*(options.pop(name) for name in _Request._fields))
        if request.consecutive != 1 and not (request.below or request.above):
            raise InputError("--consecutive goes with --below or --above.")
        if (request.below or request.above) and not (options["target"] or options["weights"]):
            options["target"] = "min" if request.below else "max"
        options["quantiles"] = options["quantiles"] or ()
        done, remarks = _for_each_series(partial(_transform_one, request), dict(options))
        if options["origin"] is None:
            warn_of_older_origins({series: part.origin for series, part in done.items()})
        parts = [part.files for part in done.values()]
        files = {**(merged(list(done), parts) if options["by"] else parts[0]), **remarks}
        _write(files, out, options, _ON_REQUEST + _OF_SOME_SERIES)
    print_summaries({series: part.summary for series, part in done.items()}, files, out)


def _transform_one(request: _Request, history: History, **arguments: Any) -> _Transformed:
    result = transformation.transform(history, **arguments)
    files, summary = transformation_files(result, request.save_draws, request.plots), repr(result)
    if request.below or request.above:
        table = probabilities(result, request.below, request.above, request.consecutive)
        chances = table.set_index(["event", "target", "method"])["probability"].unstack(sort=False)
        files["probabilities.csv"] = table
        summary += "\n" + chances.to_string(float_format="{:.3f}".format)
    return _Transformed(files, summary, last_origin(history))


def evaluate(out: str, **options: Any) -> None:
    with reporting() as caught:
        done, remarks = _for_each_series(_evaluate_one, dict(options))
        sections = list(done.values())
        files = {**backtest_files(sections, bool(options["by"]), messages(caught)), **remarks}
        _write(files, out, options, _OF_SOME_SERIES)
    print_summaries(
        {series: section.summary for series, section in done.items()},
        files,
        out,
        overview(sections) if len(sections) > 1 else (),
    )


def _evaluate_one(history: History, **arguments: Any) -> Section:
    return backtest_section(backtest.evaluate(history, **arguments))


def hub_samples(
    forecasts: str,
    actuals: str | None,
    tasks: str,
    out: str,
    origin: str | None,
    draws: int | None,
    **options: Any,
) -> None:
    with reporting():
        if Path(out).resolve().is_relative_to(Path(forecasts).resolve()):
            raise InputError(
                f"{out}: lies among the forecasts, whose file for the round would be lost. Choose another --out."
            )
        check_sampling(transformation.DRAWS, options["seed"])
        policy, reading = _take_policy(options), _take_reading(options)
        made = submission(forecasts, actuals, tasks, origin, draws, reading, options, policy)
        files = {made.name: made.rows, **remark_files(made.series)}
        _write(files, out, {"forecasts": forecasts, "actuals": actuals, **options}, _OF_SOME_SERIES)
    print_summaries({"": made.summary}, files, out)


def example(folder: str) -> None:
    from densitypaths.forecaster.example import example_files  # slow to import

    files = example_files()
    with reporting():
        for name, table in files.items():
            path, content = Path(folder, name), table.to_csv(index=False, lineterminator="\n").encode()
            if path.is_file() and path.read_bytes() != content:
                raise InputError(f"{path}: exists, and would be overwritten. Choose another folder.")
        write_files(files, folder)
    forecasts, actuals = (shlex.quote(Path(folder, name).as_posix()) for name in files)
    click.echo(
        "Wrote simulated quarterly growth and its forecasts. Try:\n"
        f"densitypaths transform {forecasts} --actuals {actuals} --input growth --target annual-average"
    )


def _for_each_series(
    run: Callable[..., Result], options: dict[str, Any]
) -> tuple[Mapping[str, Result], Files]:
    """`run` gets a history, and the options that are not taken here. A lone series has the name ""."""
    target, weights = options.pop("target"), options.pop("weights")
    if (target is None) == (weights is None):
        raise InputError("Give either --target or --weights.")
    check_sampling(options["draws"], options["seed"])
    forecasts, actuals, by = (options.pop(name) for name in ("forecasts", "actuals", "by"))
    policy, reading = _take_policy(options), _take_reading(options)
    run = partial(run, target=target or weights, **options)
    if not by:
        if policy.skip_failing:
            raise InputError("--skip-failing goes with --by.")
        return {"": run(read_history(forecasts, actuals, **reading))}, {}
    readings = series_readings(Reader.of(**reading), forecasts, actuals, by)
    done = run_each({series: partial(_read_and_run, read, run) for series, read in readings.items()}, policy)
    return done, remark_files(done)


def _read_and_run(read: Callable[[], History], run: Callable[[History], Result]) -> Result:
    return run(read())


def _take_policy(options: dict[str, Any]) -> Policy:
    return Policy(options.pop("skip_failing"), Workers(options.pop("cores"), may_fork=True))


def _take_reading(options: dict[str, Any]) -> dict[str, Any]:
    return {name: options.pop(name) for name in inspect.signature(read_history).parameters if name in options}


def _write(files: Files, out: str, options: Mapping[str, Any], may_be_older: Sequence[str]) -> None:
    inputs = [options[name] for name in ("forecasts", "actuals", "correlation") if options[name]]
    write_files(files, out, inputs)
    found = {path.name for pattern in may_be_older for path in Path(out).glob(pattern)}
    if older := found - set(files) - {Path(path).name for path in inputs}:
        warn(f"In {out}, these are not from this run: {', '.join(sorted(older))[:200]}.")
