"""The HTML report of a backtest."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from densitypaths.display import pages
from densitypaths.forecaster.backtest.result import Backtest, Subject, crps_rows, describe_verdict, subject_of
from densitypaths.forecaster.backtest.verdicts import HELPS, HURTS, SAME, TOO_SHORT, UNCLEAR
from densitypaths.forecaster.results import backtest_drawings as drawings
from densitypaths.forecaster.targets.wording import capitalised


@dataclass(frozen=True)
class Section:
    """One series' part of the page."""

    subject: Subject
    dependence: str
    scores: pd.DataFrame
    calibration: pd.DataFrame
    crps_rows: list[dict[str, Any]]
    pits: dict[str, dict[str, str]]  # SVG paths, by distance ahead and method
    matrix: drawings.HeatMap


def backtest_section(backtest: Backtest) -> Section:
    return Section(
        subject_of(backtest),
        backtest.dependence,
        backtest.scores,
        backtest.calibration,
        [row | {"sentence": describe_verdict(row)} for row in crps_rows(backtest)],
        drawings.pit_lines(backtest.records, backtest.calibration["ahead"].unique().tolist()),
        drawings.heat_map(backtest.correlation),
    )


def backtest_page(sections: Sequence[Section], notes: Sequence[str]) -> bytes:
    """Return the report for one or more series. `notes` are the run's warnings, which are shown at the top."""
    page = pages.render(
        __package__,
        "backtest.html",
        sections=sections,
        notes=notes,
        overview=overview(sections),
        axis=drawings.RatioAxis.around([row for section in sections for row in section.crps_rows]),
    )
    return page.encode()


def overview(sections: Sequence[Section]) -> list[str]:
    """Return a few sentences for each distance ahead, which summarise all the series."""
    table = pd.DataFrame([row for section in sections for row in section.crps_rows])
    paragraphs = []
    for ahead, rows in table.groupby("ahead", sort=False):
        counts = rows["verdict"].value_counts()
        verdicts = [
            f"{name} {counts[name]}" for name in (HELPS, HURTS, UNCLEAR, SAME, TOO_SHORT) if name in counts
        ]
        paragraphs.append(
            f"{capitalised(ahead)}: the copula has the lower CRPS in {(rows['ratio'] < 1).sum()} of "
            f"{len(rows)} series, with a mean ratio of {rows['ratio'].mean():.3f}. Its 90% interval covers "
            f"{rows['copula_coverage'].mean():.0%} of outcomes, against {rows['independent_coverage'].mean():.0%}. "
            f"Verdicts, series by series: {', '.join(verdicts)}."
        )
    return paragraphs
