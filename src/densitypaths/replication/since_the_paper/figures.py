"""Figure S1."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from densitypaths.display.style import (
    BLUE,
    GREEN,
    GREY,
    SCORE_NAMES,
    VERMILION,
    legend_above,
    letter,
    panels,
    tint,
)
from densitypaths.replication.since_the_paper.settings import PAPERS_END

_TITLES = {
    "fred_md": "FRED-MD, median system",
    "inflation_at_risk": "Inflation-at-Risk",
    "growth_at_risk": "Growth-at-Risk",
}
_NAMES = SCORE_NAMES | {"qs90": "QS(90%)"}
_LINES = {"qwcrps": (BLUE, "-"), "crps": (VERMILION, "--"), "qs10": (GREEN, "-."), "qs90": (GREY, ":")}


def cumulative_gains(cumulative: pd.DataFrame) -> Figure:
    """A line rises in the periods in which the copula beats the benchmark."""
    figure, [axes] = panels(1, len(_TITLES), 3)
    for index, (ax, (application, title)) in enumerate(zip(axes, _TITLES.items(), strict=True)):
        rows = cumulative[cumulative["application"] == application]
        lines = []
        for score, (colour, dashes) in _LINES.items():
            line = rows[rows["score"] == score]
            periods = [pd.Period(str(period)) for period in line["period"]]
            ends = [_end_in_years(period) for period in [periods[0] - 1, *periods]]
            lines += ax.plot(ends, [0, *line["gain"]], dashes, color=colour, label=_NAMES[score])
        papers_end = _end_in_years(pd.Period(PAPERS_END[application]))
        since = ax.axvspan(
            papers_end, ends[-1], color=tint(GREY, 0.15), zorder=0, label="After the paper's end"
        )
        ax.axvline(papers_end, color=GREY, linewidth=0.6)
        ax.axhline(0, color="black", linewidth=0.6)
        ax.xaxis.set_major_locator(MultipleLocator(10 if ends[-1] - ends[0] > 30 else 5))
        ax.set(title=letter(index, title), xlim=(ends[0], ends[-1]))
    axes[0].set_ylabel("Cumulative gain (%)")
    legend_above(figure, [*lines, since])
    return figure


def _end_in_years(period: pd.Period) -> float:
    """2019Q4 and the year 2019 both end at 2020."""
    return period.year + period.end_time.month / 12
