"""Figure S1."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from densitypaths.display.style import (
    BLUE,
    GREEN,
    GREY,
    VERMILION,
    legend_above,
    letter,
    panels,
    tint,
)
from densitypaths.replication.data.provenance import NOT_PINNED
from densitypaths.replication.drawing.labels import AT_RISK_SCORE_NAMES
from densitypaths.replication.since_the_paper.settings import PAPERS_END

_TITLES = {
    "fred_md": "FRED-MD, median system",
    "inflation_at_risk": "Inflation-at-Risk",
    "growth_at_risk": "Growth-at-Risk",
}
_UNADJUSTED_CPI = "USACPIALLMINMEI"  # it comes with the inflation data, but is no predictor
_LINE_STYLES = {"qwcrps": (BLUE, "-"), "crps": (VERMILION, "--"), "qs10": (GREEN, "-."), "qs90": (GREY, ":")}


def cumulative_gains(cumulative: pd.DataFrame) -> Figure:
    """Draw each application's cumulative gain. A line rises in the periods in which the copula beats the benchmark."""
    figure, [axes] = panels(1, len(_TITLES), 3)
    for index, (ax, (application, title)) in enumerate(zip(axes, _TITLES.items(), strict=True)):
        rows = cumulative[cumulative["application"] == application]
        lines = []
        for score, (colour, dashes) in _LINE_STYLES.items():
            line = rows[rows["score"] == score]
            periods = [pd.Period(str(period)) for period in line["period"]]
            # Each line starts from zero, at the end of the period before the first forecast.
            ends = [_end_in_years(period) for period in [periods[0] - 1, *periods]]
            lines += ax.plot(ends, [0, *line["gain"]], dashes, color=colour, label=AT_RISK_SCORE_NAMES[score])
        papers_end = _end_in_years(pd.Period(PAPERS_END[application]))
        since = ax.axvspan(
            papers_end, ends[-1], color=tint(GREY, 0.15), zorder=0, label="After the paper's sample"
        )
        ax.axvline(papers_end, color=GREY, linewidth=0.6)
        ax.axhline(0, color="black", linewidth=0.6)
        ax.xaxis.set_major_locator(MultipleLocator(10 if ends[-1] - ends[0] > 30 else 5))
        ax.set(title=letter(index, title), xlim=(ends[0], ends[-1]))
    axes[0].set_ylabel("Cumulative gain (%)")
    legend_above(figure, [*lines, since])
    return figure


def later_data_note(provenance: Sequence[pd.DataFrame]) -> str:
    """Describe the later data in words, from the provenance of the three datasets."""
    by_dataset = {table["dataset"].iloc[0]: table for table in provenance}
    fred_md, inflation, growth = by_dataset["fred_md"], by_dataset["inflation"], by_dataset["growth"]
    vintage = pd.Period(fred_md.loc[fred_md["status"] == "used", "vintage"].iloc[0], "M").strftime("%B %Y")
    missing = (fred_md["status"] == "missing").sum()

    predictors = inflation[inflation["series"] != _UNADJUSTED_CPI]
    last_years = predictors["last"].dropna().str[:4].astype(int)
    final_year = last_years.max()
    incomplete = len(predictors) - (last_years == final_year).sum()
    note = (
        f"The data are later than the paper's. They are FRED-MD's vintage of {vintage}, which lacks {missing} of "
        f"the paper's series, and GDP growth and financial conditions through {growth['last'].min()}. "
        f"Of the {len(predictors)} series in the inflation regressions, "
        f"{incomplete} are missing or end before {final_year}."
    )
    is_substitute = predictors["note"].astype(str).str.startswith(NOT_PINNED, na=False)
    if substitutes := is_substitute.sum():
        note += f" For {substitutes} of them, another copy stands in for the pinned one."
    return note


def _end_in_years(period: pd.Period) -> float:
    """Return the end of a period on the time axis. Both 2019Q4 and the year 2019 end at 2020."""
    return period.year + period.end_time.month / 12
