"""Make one round's file for a hub: the model's own rows, and sample paths that join its quantiles across horizons."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from densitypaths.arguments import argument
from densitypaths.errors import InputError, listed, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.hub.tasks import MISSING, ModelTask, Round, SampleRules, read_rounds
from densitypaths.forecaster.limits import MIN_DRAWS
from densitypaths.forecaster.projection import simulation_of
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.reader import Inputs, Reader
from densitypaths.forecaster.reading.schema import names
from densitypaths.forecaster.reading.schema.actuals import would_share_actuals
from densitypaths.forecaster.reading.schema.tables import TableLoader
from densitypaths.forecaster.series.by_series import BySeries, RunOptions, run_each, with_earlier_remarks
from densitypaths.forecaster.series.histories import series_tables
from densitypaths.forecaster.transformation import transform

_OUTPUT = ["output_type", "output_type_id", "value"]
_MODEL, _HORIZON = "model_id", "horizon"
_FILE_NAME = re.compile(r"\d{4}-\d\d-\d\d-(\w+-\w+)")


class Submission(NamedTuple):
    """The file to submit, and what to tell the user about it."""

    name: str  # the name of the file, in the form that the hub asks for
    rows: pd.DataFrame
    summary: str
    series: BySeries[Any]  # those that have samples, and those that were skipped


@dataclass(frozen=True, eq=False)
class _Series:
    """One series in the round. `steps` has its task IDs, in a row for each horizon."""

    quantiles: Table  # the rows of all its rounds
    task: ModelTask
    rules: SampleRules
    steps: pd.DataFrame


class _Paths(NamedTuple):
    """The sample paths of one series."""

    steps: pd.DataFrame
    values: np.ndarray  # (step, sample)


def submission(
    forecasts: str,
    actuals: str | None,
    tasks: str,
    origin: str | None,
    draws: int | None,
    reading: Mapping[str, Any],
    dependence: Mapping[str, Any],
    run_options: RunOptions,
) -> Submission:
    """Return the model's rows for one round, followed by sample paths for each series that the hub takes them for.

    `reading` holds keywords of `read_history`, and `dependence` holds keywords of `transform`.
    """
    rounds = read_rounds(tasks)
    quantiles_only = {**reading, "select": {**reading["select"], "output_type": "quantile"}}
    reader = Reader.of(**quantiles_only)
    inputs = reader.load(forecasts, actuals)
    table, outcomes = inputs.forecasts, inputs.actuals
    current, origin = _find_round(rounds, table, origin, tasks)
    model = _find_model(table, forecasts)
    # A series is a combination of the task IDs that do not tell the time.
    labels = sorted(set(current.task_ids) - {current.origin_column, _HORIZON, *names.TARGET_DATE})
    all_series = _series_to_sample(table, current, labels, origin, tasks)
    if outcomes is not None and dependence["ar1"] is None and dependence["correlation"] is None:
        _require_own_actuals(all_series, outcomes, labels, reader.options)

    counts = {name: series.rules.count(draws) for name, series in all_series.items()}
    jobs = {
        name: partial(_draw_paths, name, series, outcomes, quantiles_only, origin, counts[name], dependence)
        for name, series in all_series.items()
    }
    drawn = run_each(jobs, run_options)
    aligned = with_earlier_remarks(drawn, _with_common_horizons(drawn, all_series, run_options))

    same_file = {current.origin_column: origin} | ({_MODEL: model} if table.find(_MODEL) else {})
    own = _own_rows(TableLoader(reader.options).selected_rows(forecasts, same_file, actuals), current)
    own = _without_older_samples(own, aligned, labels)
    samples = _sample_rows(aligned, all_series, own)
    summary = (
        f"Round {current.fixed_id or origin}: {samples['output_type_id'].nunique():,} sample paths "
        f"for {len(aligned)} series, after the model's own {len(own):,} rows."
    )
    name = re.sub(r"[^\w.-]", "_", f"{current.fixed_id or origin}-{model}.csv")
    return Submission(
        name, pd.concat([own, samples[list(own)].astype(str)], ignore_index=True), summary, aligned
    )


def _find_round(rounds: Sequence[Round], table: Table, origin: str | None, tasks: str) -> tuple[Round, str]:
    """Return the round that is open at this origin, and the origin. A hub's dates sort as text, to give the latest."""
    origins = table.labels(rounds[0].origin_column)[1]
    origin = origin or max(origins)
    if origin not in origins:
        raise table.error(
            f"no forecast has the origin {origin!r}; they run from {min(origins)} to {max(origins)}."
        )
    for candidate in rounds:
        if candidate.is_open_on(origin):
            return candidate, origin
    last = max(
        text for each in rounds for task in each.tasks for text in task.allowed.get(each.origin_column, {""})
    )
    raise InputError(
        f"{tasks}: has no round for {origin}; its last is {last}. "
        "Use the hub's current file, and write dates as it does."
    )


def _find_model(table: Table, forecasts: str) -> str:
    """Return the name of the model, from its label or else from the name of its file."""
    if table.find(_MODEL):
        if len(models := table.labels(_MODEL)[1]) > 1:
            choose = argument("select", {_MODEL: ...})
            raise table.error(
                f"holds more than one model ({listed(models, quoted=True)}). Choose one with {choose}."
            )
        return models[0]
    if match := _FILE_NAME.fullmatch(Path(forecasts).stem):
        return match[1]
    warn(
        f"{forecasts}: does not name its model. Put your team and model in the name of the file that is written.",
        code="unnamed-model",
    )
    return "team-model"


def _series_to_sample(
    table: Table, current: Round, labels: list[str], origin: str, tasks: str
) -> dict[str, _Series]:
    """Return the series that have quantiles in this round, and for which the hub takes samples."""
    found, absent = {}, []
    for name, rows in (series_tables(table, labels) if labels else {"all": table}).items():
        in_round = rows.take(rows.text(current.origin_column) == origin)
        if not len(in_round):
            absent.append(name)
            continue
        steps = _as_text(in_round, current.task_ids).drop_duplicates()
        task = _task_of(steps, in_round, current, tasks)
        if task.samples:
            found[name] = _Series(rows, task, task.samples, steps)
    if not found:
        raise table.error(f"the hub takes samples for none of the quantile forecasts of {origin}.")
    if absent:
        warn(
            f"These series have no quantiles for {origin}, and so get no samples: {listed(absent, quoted=True)}.",
            code="series-without-quantiles",
        )
    for series in found.values():
        for label in labels:
            must_be_spanned = series.rules.compound_ids and label not in series.rules.compound_ids
            if must_be_spanned and len(series.task.allowed.get(label, ())) > 1:
                raise InputError(
                    f"{tasks}: each sample must span every {label} (see compound_taskid_set), "
                    "but these paths join only the horizons of one series."
                )
    return found


def _task_of(steps: pd.DataFrame, rows: Table, current: Round, tasks: str) -> ModelTask:
    """Return the block of the round's model tasks that allows all these rows' task IDs."""
    records = steps.to_dict("index")

    def refusals(task: ModelTask) -> list[tuple[int, str]]:
        return [(row, name) for row, record in records.items() for name in task.refused(record)]

    nearest = min(current.tasks, key=lambda task: (len(refusals(task)), task.samples is None))
    for row, name in refusals(nearest):
        raise rows.error(f"{tasks} does not allow the {name} {records[row][name][:40]!r} here.", row)
    return nearest


def _require_own_actuals(
    all_series: Mapping[str, _Series], outcomes: Table, labels: list[str], options: Options
) -> None:
    """Refuse actuals that lack one of the hub's task IDs, since they would be taken for those of every series."""
    for label in labels:
        texts = sorted({text for series in all_series.values() for text in series.steps[label]})
        if would_share_actuals(outcomes, label, texts, options):
            raise outcomes.error(
                f"does not say which {label} it holds, and the hub takes samples of {listed(texts, quoted=True)}. "
                f"Add the column {label}, or choose the one that it holds with {argument('select', {label: ...})}."
            )


def _draw_paths(
    name: str,
    series: _Series,
    outcomes: Table | None,
    reading: Mapping[str, Any],
    origin: str,
    count: int,
    dependence: Mapping[str, Any],
) -> _Paths:
    """Draw the paths of one series from the copula, within the bounds that the hub sets."""
    rules = series.rules
    by_the_hub = {
        "lower_bound": rules.minimum,
        "upper_bound": rules.maximum,
        "whole_numbers": rules.are_whole or None,
    }
    stated = {key: value for key, value in reading.items() if value is not None}
    history = Reader.of(**by_the_hub | stated).history(Inputs(series.quantiles, outcomes, None), name)
    projection = simulation_of(
        transform(history, "sum", origin=origin, draws=max(count, MIN_DRAWS), **dependence)
    )
    start = projection.origin
    if _HORIZON in series.steps:
        written, ours = series.steps[_HORIZON], list(map(str, start.horizons + start.timeline.horizon_shift))
    else:
        written, ours = series.steps.filter(items=names.TARGET_DATE).iloc[:, 0], list(start.target_labels)
    positions = pd.Index(ours).get_indexer(written)
    if not (has_path := positions >= 0).any():
        raise InputError(
            f"its {written.name} ({listed(written, quoted=True)}) is none of those read ({listed(ours, quoted=True)})."
        )
    values = projection.paths["copula"][positions[has_path], :count]
    return _Paths(series.steps[has_path], rules.conform(values))


def _with_common_horizons(
    drawn: Mapping[str, _Paths], all_series: Mapping[str, _Series], run_options: RunOptions
) -> BySeries[_Paths]:
    """Cut all paths of a model task to the horizons that most series have, since the hub wants them alike."""

    def spanned(steps: pd.DataFrame) -> pd.Series:
        return steps.filter(items=[_HORIZON, *names.TARGET_DATE]).iloc[:, 0]

    spans: dict[ModelTask, Counter[frozenset[str]]] = {}
    for name, (steps, _) in drawn.items():
        spans.setdefault(all_series[name].task, Counter())[frozenset(spanned(steps))] += 1

    def cut(name: str) -> _Paths:
        (steps, values), series = drawn[name], all_series[name]
        own = spanned(steps)
        wanted = spans[series.task].most_common(1)[0][0] | series.task.required.get(
            str(own.name), frozenset()
        )
        if lacking := sorted(wanted - set(own)):
            raise InputError(
                f"has no {own.name} {listed(lacking, quoted=True)}, which every sample of its target must span."
            )
        if left_out := sorted(set(spanned(series.steps)) - wanted):
            warn(
                f"the samples leave out the {own.name} {listed(left_out, quoted=True)}; its quantiles are kept.",
                code="horizons-without-samples",
            )
        kept = own.isin(wanted).to_numpy()
        return _Paths(steps[kept], values[kept])

    return run_each({name: partial(cut, name) for name in drawn}, run_options, here=True)


def _own_rows(table: Table, current: Round) -> pd.DataFrame:
    """Return the model's own rows as text. Numbers stay as written, unless the hub could not read them, as 0,5."""
    own = _as_text(table, current.task_ids + _OUTPUT)
    is_quantile = (own["output_type"] == "quantile").to_numpy()
    for name, rows in (("value", np.arange(len(own))), ("output_type_id", np.flatnonzero(is_quantile))):
        numbers = table.take(rows).numbers(name, missing=True)
        is_plain = np.isclose(
            pd.to_numeric(own[name].iloc[rows], errors="coerce"), numbers, rtol=1e-12, atol=0
        )
        respelled = ~is_plain & ~np.isnan(numbers)
        own.loc[rows[respelled], name] = [f"{number:.15g}" for number in numbers[respelled]]
    return own


def _without_older_samples(own: pd.DataFrame, drawn: Mapping[str, _Paths], labels: list[str]) -> pd.DataFrame:
    """Drop the old samples of the series that get new ones. Refuse if the new ones span fewer horizons."""
    samples = own[own["output_type"] == "sample"]
    new = pd.concat([paths.steps for paths in drawn.values()])

    def are_among_new(columns: list[str]) -> np.ndarray:
        found = set(map(tuple, new[columns].to_numpy()))
        return np.array([tuple(row) in found for row in samples[columns].to_numpy()], bool)

    older, ids = are_among_new(labels), samples["output_type_id"]
    if len(lost := samples[older & ~are_among_new(list(new))]):
        place = ", ".join(f"{name} {text}" for name, text in lost.iloc[0][list(new)].items())
        raise InputError(
            f"The round has samples for {place}, which the new paths do not reach, and would be lost. "
            "Give it quantiles and let the paths span it, or take those samples out yourself."
        )
    if older.any():
        warn(
            f"The new samples replace {older.sum():,} rows that the round already has for the same series.",
            code="samples-replaced",
        )
    if ids[older].isin(ids[~older]).any():
        warn(
            "The old samples shared their numbers between series. The new ones do not move with those that are kept.",
            code="shared-sample-numbers",
        )
    return own.drop(samples.index[older])


def _sample_rows(
    drawn: Mapping[str, _Paths], all_series: Mapping[str, _Series], own: pd.DataFrame
) -> pd.DataFrame:
    """Return the paths as rows. Rows that share an `output_type_id` are one path, so no number is used twice."""
    taken = own.loc[own["output_type"] == "sample", "output_type_id"]
    last = max((int(text) for text in taken.unique() if text.isdecimal()), default=0)
    parts = []
    for name, (steps, values) in drawn.items():
        length, count = values.shape
        ids, last = last + 1 + np.arange(count), last + count
        if (longest := all_series[name].rules.longest_id) and len(str(last)) > longest:
            raise InputError(
                f"The hub's sample IDs have at most {longest} characters: too few for {last:,} paths."
            )
        rows = steps.iloc[np.tile(np.arange(length), count)]
        parts.append(
            rows.assign(
                output_type="sample", output_type_id=ids.repeat(length), value=values.T.ravel().astype(str)
            )
        )
    return pd.concat(parts)


def _as_text(table: Table, columns: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame({name: table.text(name) for name in columns}, dtype=object).replace("", MISSING)
