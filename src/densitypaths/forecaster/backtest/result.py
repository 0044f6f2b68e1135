"""What a backtest returns, and the sentences that sum it up."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from densitypaths.forecaster.backtest.verdicts import HELPS, HURTS, SAME, TOO_SHORT


class Subject(NamedTuple):
    """What was tested. `notes` say how time was read, and what became of each origin."""

    series: str
    target: str
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """How the copula and independent draws did at past origins. `evaluate` returns one, and printing it sums it up.

    Attributes
    ----------
    scores : pandas.DataFrame
        A row for each distance ``ahead`` and ``score``. It has the mean scores ``copula`` and ``independent``, their
        ``ratio`` with the 95% interval ``ratio_low`` to ``ratio_high``, the ``p_value`` of equal accuracy, and a
        ``verdict``. The interval and p-value are missing if ``forecasts`` is below ``forecasts_needed``.
    calibration : pandas.DataFrame
        A row for each distance ``ahead`` and ``method``. It has ``coverage_50``, ``coverage_90``, ``mean_pit`` and
        ``spread``; the ``p_value`` and ``verdict`` of the test of mean and spread; and ``ks_rejects`` and
        ``cvm_rejects``, which test the PITs' whole distribution at 5%.
    records : pandas.DataFrame
        A row for each ``origin``, ``target`` and ``method``, with the outcome, its PIT, five quantiles and the scores.
    correlation : pandas.DataFrame
        The copula's matrix at the latest origin.
    dependence : str
        How that matrix was found.

    Examples
    --------
    >>> import densitypaths as dp
    >>> from densitypaths.forecaster.example import example_files
    >>> backtest = dp.evaluate(dp.read_history(*example_files().values()), "sum", ar1=0, draws=128)
    >>> backtest.scores.loc[0, ["score", "ratio", "verdict"]].tolist()
    ['crps', ..., 'same distribution']
    """

    scores: pd.DataFrame
    calibration: pd.DataFrame
    records: pd.DataFrame
    correlation: pd.DataFrame
    dependence: str
    _subject: Subject

    def __repr__(self) -> str:
        heading = f"Target {self._subject.target}. Dependence at the latest origin: {self.dependence}."
        return "\n".join([heading, *map(sentence, headlines(self)), *self._subject.notes])


def subject_of(backtest: Backtest) -> Subject:
    return backtest._subject


def headlines(backtest: Backtest) -> list[dict[str, Any]]:
    """Each distance's row of the CRPS, with both methods' 90% coverage."""
    coverage = {(row.ahead, row.method): row.coverage_90 for row in backtest.calibration.itertuples()}
    return [
        row | {f"{method}_coverage": coverage[row["ahead"], method] for method in ("copula", "independent")}
        for row in backtest.scores.to_dict("records")
        if row["score"] == "crps"
    ]


def sentence(row: dict[str, Any]) -> str:
    """One of the `headlines` in words."""
    ahead, count = row["ahead"][0].upper() + row["ahead"][1:], row["forecasts"]
    covers = f"90% interval covers {row['copula_coverage']:.0%} of outcomes"
    if row["verdict"] == SAME:
        return f"{ahead}: no verdict, as both methods give the same distribution. Its {covers} ({count} forecasts)."
    if row["verdict"] == TOO_SHORT:
        opening = "too little history for a verdict. The copula's"
        evidence = f"{count} forecasts; with their overlap a test needs {row['forecasts_needed']}"
    else:
        is_clear = row["verdict"] in (HELPS, HURTS)
        opening = f"the copula {row['verdict']}. Its" if is_clear else f"{row['verdict']}. The copula's"
        p_value = "< 0.001" if row["p_value"] < 0.001 else f"= {row['p_value']:.3f}"
        evidence = (
            f"95% interval {row['ratio_low']:.3f} to {row['ratio_high']:.3f}, p {p_value}, {count} forecasts"
        )
    return (
        f"{ahead}: {opening} CRPS is {row['ratio']:.3f} times that of independent draws ({evidence}), "
        f"and its {covers}, against {row['independent_coverage']:.0%}."
    )
