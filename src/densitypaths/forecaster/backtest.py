"""Does the copula help? Both methods at every past origin, each from what was known there."""

import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from densitypaths.errors import DependenceWarning, InputError, warn
from densitypaths.evaluation.accuracy import equal_accuracy
from densitypaths.evaluation.calibration import rejects_calibration
from densitypaths.evaluation.scores import LEVELS, PATH_SCORES, SCORES, grid_scores
from densitypaths.forecaster.aggregation import Target, TargetChoice
from densitypaths.forecaster.history import History
from densitypaths.forecaster.joining import METHODS, Joining
from densitypaths.forecaster.limits import FEWEST_ORIGINS, MAX_BACKTEST_ORIGINS, check_sampling
from densitypaths.forecaster.periods import label
from densitypaths.forecaster.reading.given_matrix import MatrixSource
from densitypaths.marginals.draws import Draws

DRAWS = 4096
WHOLE_PATH = "whole path"
_FEWEST_SCORED = 8
_PATH_DRAWS = 1024
_PAIRING_ROUNDS = 128  # with one, the energy score's verdict on a short history turns on the seed
_SHOWN = {"q05": 0.05, "q25": 0.25, "q50": 0.5, "q75": 0.75, "q95": 0.95}


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """`scores` and `calibration` have rows for each distance `ahead`, and `records` for each forecast scored."""

    scores: pd.DataFrame
    calibration: pd.DataFrame
    records: pd.DataFrame
    correlation: pd.DataFrame  # at the latest origin
    dependence: str
    _history: History
    _target: Target

    @property
    def _verdicts(self) -> list[str]:
        coverage, sentences = self.calibration.set_index(["ahead", "method"])["coverage_90"], []
        for row in self.scores[self.scores["score"] == "crps"].itertuples():
            verdict = (
                "no clear difference"
                if row.p_value >= 0.05
                else f"the copula {'helps' if row.ratio < 1 else 'hurts'}"
            )
            p_value = "< 0.001" if row.p_value < 0.001 else f"= {row.p_value:.3f}"
            sentences.append(
                f"{row.ahead.capitalize()}: {verdict}. Its CRPS is {row.ratio:.3f} times that of independent draws "
                f"(p {p_value}, {row.forecasts} forecasts), and its 90% interval covers "
                f"{coverage[row.ahead, 'copula']:.0%} of outcomes, against {coverage[row.ahead, 'independent']:.0%}."
            )
        return sentences

    def __repr__(self) -> str:
        return "\n".join(
            [
                f"Target {self._target.name}. Dependence at the latest origin: {self.dependence}.",
                *self._verdicts,
            ]
        )


def evaluate(
    history: History,
    target: TargetChoice,
    *,
    input: str | None = None,
    annualised: bool = False,
    log: bool = False,
    exact: bool = False,
    as_growth: bool = False,
    dependence: str | None = None,
    window: int | None = None,
    half_life: float | None = None,
    correlation: MatrixSource | None = None,
    ar1: float | None = None,
    draws: int = DRAWS,
    seed: int = 0,
) -> Backtest:
    """Backtest the copula against independent draws, without look-ahead. The arguments are `transform`'s."""
    aim = Target(target, input, annualised, log, exact, as_growth)
    joining = Joining(history, dependence, window, half_life, correlation, ar1)
    latest, horizons = len(history.origins) - 1, history.horizons.tolist()
    check_sampling(draws, seed, len(horizons))
    if latest >= MAX_BACKTEST_ORIGINS:
        raise InputError(
            f"A backtest has a limit of {MAX_BACKTEST_ORIGINS:,} origins. Leave out some with --since."
        )
    if history.actuals.empty:
        raise InputError("A backtest needs --actuals.")
    history._check_coverage(0, history._matured(latest))
    ready = [p for p in range(latest + 1) if joining.fixed or joining.usable(p) >= FEWEST_ORIGINS]

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DependenceWarning)
        rows = [row for position in ready for row in _score_origin(joining, aim, position, draws, seed)]
    _summarise(caught)
    records = _enough(pd.DataFrame(rows), joining)
    scores, calibration = zip(
        *(_judge(part, seed) for _, part in records.groupby("ahead", sort=False)), strict=True
    )
    copula = joining.copula(ready[-1])
    return Backtest(
        pd.concat(scores, ignore_index=True),
        pd.concat([table for table in calibration if len(table)], ignore_index=True),
        records.drop(columns=["period", "overlap"]).sort_index(ignore_index=True),
        pd.DataFrame(copula.correlation, pd.Index(horizons, name="horizon"), horizons),
        copula.description,
        history,
        aim,
    )


def _score_origin(joining: Joining, aim: Target, position: int, draws: int, seed: int) -> Iterator[dict]:
    from densitypaths.evaluation.path_scores import path_scores  # loads numba, which `transform` does without

    history = joining.history
    actual, origin = history._outcomes[position], history.origins[position]
    outcomes = [
        (span, aim.values(history, span, actual[:, None])[0]) for span in aim.spans(history, position)
    ]
    outcomes = [(span, outcome) for span, outcome in outcomes if not np.isnan(outcome)]
    if not outcomes:
        return
    for method, paths in joining.paths(position, joining.copula(position), draws, seed + position).items():
        common = {"origin": label(origin), "period": origin.ordinal}
        for span, outcome in outcomes:
            forecast = Draws(aim.values(history, span, paths))
            yield (
                common
                | {"target": span.name, "ahead": span.ahead, "method": method, "outcome": outcome}
                | {
                    "pit": float(forecast.pit(outcome)),
                    "overlap": span.last - history._last_known[position] - 1,
                }
                | dict(zip(_SHOWN, forecast.quantiles(list(_SHOWN.values())), strict=True))
                | dict(zip(SCORES, grid_scores(outcome, forecast.quantiles(LEVELS)), strict=True))
            )
        if len(actual) > 1 and not np.isnan(actual).any():
            yield (
                common
                | {"target": WHOLE_PATH, "ahead": WHOLE_PATH, "method": method}
                | {"overlap": history.horizons[-1] - history._last_known[position] - 1}
                | dict(
                    zip(
                        PATH_SCORES, path_scores(actual, paths[:, :_PATH_DRAWS], _PAIRING_ROUNDS), strict=True
                    )
                )
            )


def _summarise(caught: list[warnings.WarningMessage]) -> None:
    """One warning of each kind, not one for each origin."""
    counts = Counter(warning.category for warning in caught)
    for warning in {warning.category: warning for warning in caught}.values():
        warn(
            f"{counts[warning.category]} times in the backtest, last as: {warning.message}", warning.category
        )


def _enough(records: pd.DataFrame, joining: Joining) -> pd.DataFrame:
    """The distances that have enough forecasts, nearest first and whole paths last."""
    counts = (
        records.groupby("ahead").size().drop(WHOLE_PATH, errors="ignore") // 2
        if len(records)
        else pd.Series([0])
    )
    if counts.max() < _FEWEST_SCORED:
        after = "" if joining.fixed else f", after the {FEWEST_ORIGINS} whose outcomes give the first copula"
        instead = (
            ""
            if joining.fixed
            else " Add more, or give the dependence with --correlation FILE or --ar1 COEFFICIENT."
        )
        raise joining.history._error(
            0,
            f"too little history from here. A backtest needs {_FEWEST_SCORED} origins whose target "
            f"is complete{after}; there are {counts.max()}.{instead}",
        )
    if short := counts.index[counts < _FEWEST_SCORED].tolist():
        warn(f"Left out, with fewer than {_FEWEST_SCORED} forecasts to score: {', '.join(short)}.")
    grouped = records.groupby("ahead")
    place = grouped["overlap"].transform("mean").where(records["ahead"] != WHOLE_PATH, np.inf)
    return records.loc[
        place[grouped["method"].transform("size") >= 2 * _FEWEST_SCORED].sort_values(kind="stable").index
    ]


def _judge(records: pd.DataFrame, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Tests allow for as many lags as there are later origins before a target is known."""
    ahead, by_method = records["ahead"].iloc[0], [records[records["method"] == method] for method in METHODS]
    periods, count = by_method[0]["period"].to_numpy(), len(by_method[0])
    later = (
        np.searchsorted(periods, periods + by_method[0]["overlap"].to_numpy(), "right") - np.arange(count) - 1
    )
    lags, names = int(min(later.max(), count - 1)), list(PATH_SCORES if ahead == WHOLE_PATH else SCORES)
    copula, independent = (part[names].to_numpy().T for part in by_method)
    totals = independent.sum(axis=1)
    scores = pd.DataFrame(
        {
            "ahead": ahead,
            "score": names,
            "copula": copula.mean(axis=1),
            "independent": independent.mean(axis=1),
            "ratio": copula.sum(axis=1) / np.where(totals > 0, totals, np.nan),
            "p_value": equal_accuracy(copula - independent, lags),
            "forecasts": count,
        }
    )
    calibration = [
        {
            "ahead": ahead,
            "method": method,
            "coverage_50": part["outcome"].between(part["q25"], part["q75"]).mean(),
            "coverage_90": part["outcome"].between(part["q05"], part["q95"]).mean(),
            "mean_pit": part["pit"].mean(),
        }
        | dict(
            zip(
                ("ks_rejects", "cvm_rejects"),
                rejects_calibration(part["pit"].to_numpy(), lags > 0, seed=seed),
                strict=True,
            )
        )
        for method, part in zip(METHODS, by_method, strict=True)
        if ahead != WHOLE_PATH
    ]
    return scores, pd.DataFrame(calibration)
