"""The result of `evaluate`, and the sentences that summarise it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from densitypaths.forecaster.backtest.verdicts import HELPS, HURTS, SAME, TOO_SHORT
from densitypaths.forecaster.copula_source import METHODS
from densitypaths.forecaster.printing import Notes, summary_text
from densitypaths.forecaster.signatures import hide_private_fields
from densitypaths.forecaster.targets.wording import capitalised


class Subject(NamedTuple):
    """The series and the target that were backtested, with the notes that are printed below the verdicts."""

    series: str
    target: str
    notes: Notes


@hide_private_fields
@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """The scores of the copula and of independent draws at past origins, from `evaluate`. Print it for a summary.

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
        Where that matrix came from.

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
        verdicts = "\n".join(map(describe_verdict, crps_rows(self)))
        return summary_text(f"Backtest of target {self._subject.target}.", [verdicts], self._subject.notes)


def subject_of(backtest: Backtest) -> Subject:
    return backtest._subject


def crps_rows(backtest: Backtest) -> list[dict[str, Any]]:
    """Return the row of the CRPS for each distance ahead, with the coverage of both methods' 90% intervals added."""
    coverage = {(row.ahead, row.method): row.coverage_90 for row in backtest.calibration.itertuples()}
    return [
        row | {f"{method}_coverage": coverage[row["ahead"], method] for method in METHODS}
        for row in backtest.scores.to_dict("records")
        if row["score"] == "crps"
    ]


def describe_verdict(row: dict[str, Any]) -> str:
    """Return one of the `crps_rows` in words: a line with the verdict, and indented lines with the evidence."""
    ahead, count, verdict = capitalised(row["ahead"]), row["forecasts"], row["verdict"]
    coverage = f"90% interval covers {row['copula_coverage']:.0%} of outcomes"
    if verdict == SAME:
        return (
            f"{ahead}: no verdict, as both methods give the same distribution.\n"
            f"  Its {coverage} ({count} forecasts)."
        )
    if verdict == TOO_SHORT:
        conclusion = "too little history for a verdict"
        evidence = f"{count} forecasts; with their overlap a test needs {row['forecasts_needed']}"
    else:
        conclusion = f"the copula {verdict}" if verdict in (HELPS, HURTS) else verdict
        p_value = "p < 0.001" if row["p_value"] < 0.001 else f"p = {row['p_value']:.3f}"
        evidence = (
            f"95% interval {row['ratio_low']:.3f} to {row['ratio_high']:.3f}, {p_value}, {count} forecasts"
        )
    return (
        f"{ahead}: {conclusion}.\n"
        f"  The copula's CRPS is {row['ratio']:.3f} times that of independent draws ({evidence}).\n"
        f"  Its {coverage}, against {row['independent_coverage']:.0%}."
    )
