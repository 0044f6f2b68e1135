"""One known set of forecasts and outcomes, written to files in forms that a seed chooses."""

import random
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

SD, REVISION, NEW_BASE = 0.5, 0.05, 1.08
ROUNDS, STEPS, EARLIER, LATER = 12, 4, 14, 6
LAST = EARLIER + ROUNDS - 1  # periods are numbered by position, and a round by the last period that it knows
REBASED = LAST - 3  # the first round, and release, on the new base
LEVEL = 100 + np.random.default_rng(0).normal(0, SD, LAST + LATER + 1).cumsum()
# Two periods before a year or a month ends, so that its average needs both actuals and forecasts.
LAST_KNOWN = {"Q": "2030Q2", "M": "2030-10", "W-SAT": "2030-03-16", "D": "2030-03-29", "Y": "2030"}
STYLES = {
    "Q": ["period", "first day", "last day", "decimal", "split", "dotted"],
    "M": ["period", "first day", "last day", "decimal", "split", "dotted"],
    "W-SAT": ["first day", "last day", "last day"],
    "D": ["period", "dotted"],
    "Y": ["period", "last day"],
}
COLUMNS = [
    "origin horizon",
    "origin target",
    "origin target horizon",
    "target horizon",
    "vintage target",
    "unknown target",
    "unknown horizon",
    "target",
]
LAYOUTS = [
    "normal",
    "wide",
    "long",
    "hub",
    "intervals",
    "draws",
    "two rows",
    "periods",
    "periods of quantiles",
]
RENAMED = {
    "origin": "forecast_date",
    "target_date": "target_end_date",
    "horizon": "step",
    "sd": "std",
    **{f"q{n}": f"0.{n}" for n in (10, 50, 90)},
}
# The choices that release 0.2 cannot read.
SINCE_0_3 = {
    "columns": ["vintage target", "unknown target", "unknown horizon"],
    "above": ["fitted", "observed"],
    "style": ["split"],
    "style of actuals": ["split"],
    "layout": ["two rows", "periods", "periods of quantiles"],
    "home": ["folder"],
    "damaged": [True],
    "actuals across": [True],
    "note": ["2031-02-01 14:30\n"],
}
_SCORES = stats.norm.ppf((np.arange(40) + 0.5) / 40)


class Written:
    """`forecasts`, `actuals` and `options` go to the reader. `facts` are what their author could confirm if asked.

    With `plain`, the tables keep to the forms that every release since 0.2 reads. They may then have a feature that
    could mislead a reader which infers too much, such as an irrelevant column of dates.
    """

    def __init__(self, seed, folder, plain=False):
        self.is_plain = plain
        self._random, self._folder = random.Random(seed), Path(folder)
        self.choices, self.options, self.facts = {}, {}, []
        self.frequency = self._choose("frequency", "Q", "Q", "M", "W-SAT", "W-SAT", "D", "Y")
        self.periods = pd.period_range(
            end=pd.Period(LAST_KNOWN[self.frequency], self.frequency) + LATER, periods=len(LEVEL)
        )
        self.columns = self._choose("columns", *COLUMNS).split()
        self.is_lone = self.columns == ["target"]
        self.above = self._choose("above", None, "fitted", "observed") if self.is_lone else None
        has_vintages = self.frequency in "QM" and not self.above
        self.vintages = (
            self._choose("vintages", None, "long", "by day", "by period") if has_vintages else None
        )
        self.is_rebased = bool(self.vintages) and self._choose("rebased", False, True)
        self.has_series = self._choose("series", False, False, True)
        self.distraction = self._distraction() if plain else None
        self.steps = self._steps()
        self.forecasts, self.actuals = self._forecasts(), self._actuals()

    def base(self, round_):
        return NEW_BASE if self.is_rebased and round_ >= REBASED else 1

    def mean(self, round_, step):
        """Return a forecast's mean. The drift gives every forecast its own mean."""
        return self.base(round_) * (LEVEL[round_] + 0.1 * step)

    def sd(self, round_, step):
        if self.distraction == "flat start" and step == 1:
            return 0.0
        return self.base(round_) * SD * np.sqrt(step)

    def released(self, period, release):
        """Return a period's value in the release that first includes the period `release`."""
        return self.base(release) * (LEVEL[period] + REVISION * (period == release and bool(self.vintages)))

    def _choose(self, name, *options):
        if self.is_plain:
            options = [option for option in options if option not in SINCE_0_3.get(name, [])]
        self.choices[name] = self._random.choice(options)
        return self.choices[name]

    def _distraction(self):
        of_one_forecast = ["flat start", "actuals within the forecast"] if self.is_lone else []
        return self._choose("distraction", None, "other dates", *of_one_forecast)

    def _styles(self):
        inside_a_week = ["second day", "survey day"] if self.is_plain and self.frequency == "W-SAT" else []
        return [*STYLES[self.frequency], *inside_a_week]

    def _steps(self):
        """Return the steps ahead that each round forecasts."""
        steps = {
            round_: list(range(1, STEPS + 1)) for round_ in range(LAST if self.is_lone else EARLIER, LAST + 1)
        }
        if not self.is_lone and self._choose("ragged", False, True):
            short, holed, skipped = self._random.sample(range(EARLIER + 1, LAST), 3)
            steps[short].pop()
            steps[holed].pop(self._random.choice([0, 1]))
            del steps[skipped]
        return steps

    def _dates(self, positions, style, name):
        periods = self.periods[np.asarray(positions)]
        part = {"Q": "quarter", "M": "month"}.get(self.frequency)
        if style == "split":
            prefix = {"date": "", "origin": "origin_", "target_date": "target_"}[name]
            return {f"{prefix}year": periods.year, prefix + part: getattr(periods, part)}
        write = {
            "period": lambda: periods.astype(str),
            "first day": lambda: periods.start_time.strftime("%Y-%m-%d"),
            "last day": lambda: periods.end_time.strftime("%Y-%m-%d"),
            "second day": lambda: (periods.start_time + pd.Timedelta(days=1)).strftime("%Y-%m-%d"),
            "dotted": lambda: periods.start_time.strftime("%d.%m.%Y"),
            "survey day": lambda: (periods.start_time + pd.Timedelta(days=9 if part else 3)).strftime(
                "%Y-%m-%d"
            ),
            "decimal": lambda: [
                f"{period.year + (period.start_time.month - 1) / 12:.7g}" for period in periods
            ],
        }
        return {name: write[style]()}

    def _times(self, rounds, steps, may_split):
        styles = [style for style in self._styles() if may_split or style != "split"]
        style = self._choose("style", *styles)
        # The origin is the last period that is known, or the first that is not, or a day in that one.
        has_days = self.frequency in ("Q", "M", "W-SAT") and "horizon" not in self.columns[1:2] * (
            self.columns[0] == "target"
        )
        origin = self._choose("origin", "known", "current", *["survey day"] * has_days)
        lead = int(origin != "known")
        times = {}
        if name := {"origin": "origin", "vintage": "vintage_date", "unknown": "made"}.get(self.columns[0]):
            own = (
                "survey day"
                if origin == "survey day"
                else "period"
                if style == "split" and name != "origin"
                else style
            )
            times |= self._dates(rounds + lead, own, name)
            self.facts += ["(made|it) says when"] * (name == "made")
        if "target" in self.columns:
            is_bare = "horizon" not in self.columns and self._choose("bare date", False, True)
            times |= self._dates(rounds + steps, style, "date" if is_bare else "target_date")
        if "horizon" in self.columns:
            # Horizons count from 1 only where the files can show it: by target dates, or by a week that has just begun.
            is_mid_week = self.frequency == "W-SAT" and origin == "survey day"
            begins_week = self.frequency == "W-SAT" and origin == "current" and style == "first day"
            is_shown = len(self.columns) == 3 or (
                "target" not in self.columns and (is_mid_week or begins_week)
            )
            nowcast = self._choose("nowcast", 0, 1) if is_shown else 0
            self.facts.append(f"that week is horizon {nowcast}|it is horizon {nowcast}")
            times["horizon"] = steps - lead + nowcast
        if self.distraction == "other dates":
            times |= self._dates(rounds + steps - 2, "first day", "order_by")
        self.facts.append(f"forecasts name each week by its {style}")
        return pd.DataFrame(times)

    def _forecasts(self):
        layout = self._choose("layout", *(name for name in LAYOUTS if self._suits(name)))
        rounds, steps = np.transpose([(round_, step) for round_, own in self.steps.items() for step in own])
        means, sds = np.array(
            [(self.mean(*pair), self.sd(*pair)) for pair in zip(rounds, steps, strict=True)]
        ).T
        if self.above:
            past = np.arange(self._choose("first row", 0, LAST - 5), LAST + 1)
            rounds, steps = np.r_[np.full(len(past), LAST), rounds], np.r_[past - LAST, steps]
            is_fitted = self.above == "fitted"
            means, sds = np.r_[LEVEL[past] + is_fitted, means], np.r_[np.full(len(past), SD * is_fitted), sds]
        self.facts.append("those rows are fitted" if self.above else "they are forecasts")
        times = self._times(rounds, steps, may_split=not layout.startswith("periods"))
        rows = times.assign(mean=means, sd=sds, round=rounds)
        if self.has_series:
            rows = pd.concat(
                [rows.assign(area="South", mean=means / 2), rows.assign(area="North")], ignore_index=True
            )

        is_archive = not self.is_lone
        home = self._choose("home", "csv", "frame", "parquet", *["folder", "folder"] * is_archive)
        if (
            self.columns[0] == "origin"
            and self.choices["style"] != "split"
            and self._choose("damaged", False, False, True)
        ):
            self.options["since"] = rows["origin"][STEPS]
            rows.loc[rows["round"] == EARLIER, ["sd", *["horizon"] * ("horizon" in rows)]] = np.nan
            del self.steps[EARLIER]
        if home != "folder":
            return self._saved(self._laid_out(rows, layout), home, "forecasts")
        (self._folder / "rounds").mkdir()
        for number, part in rows.groupby(rows["round"] // 3):
            table = self._laid_out(part, layout)
            if layout != "two rows" and self._random.random() < 0.5:
                table = table.rename(columns=RENAMED)
            self._saved(table, self._random.choice(["csv", "parquet"]), f"rounds/{number}")
        return self._folder / "rounds"

    def _suits(self, layout):
        return not layout.startswith("periods") or (
            "target" in self.columns and "horizon" not in self.columns
        )

    def _laid_out(self, rows, layout):
        keys = rows.drop(columns=["mean", "sd", "round"])

        def at(level):
            return rows["mean"] + rows["sd"] * stats.norm.ppf(level)

        levels = (0.1, 0.5, 0.9)
        long = pd.concat(keys.assign(quantile=level, value=at(level)) for level in levels)
        if layout == "normal":
            return rows.drop(columns="round")
        if layout == "wide":
            return keys.assign(q10=at(0.1), q50=at(0.5), q90=at(0.9))
        if layout == "intervals":
            return keys.assign(**{"Lo 80": at(0.1), "Hi 80": at(0.9)})
        if layout == "long":
            return long.sample(frac=1, random_state=0)
        if layout == "hub":
            return long.rename(columns={"quantile": "output_type_id"}).assign(output_type="quantile")
        if layout == "draws":
            numbers = pd.DataFrame(
                {"chain": np.arange(40) // 20, "draw": np.arange(40) % 20, "score": _SCORES}
            )
            drawn = rows.merge(numbers, how="cross")
            return drawn[[*keys, "chain", "draw"]].assign(value=drawn["mean"] + drawn["sd"] * drawn["score"])
        if layout == "two rows":
            return pd.concat(
                [
                    pd.concat({"": keys}, axis=1).swaplevel(axis=1),
                    pd.DataFrame({("y", str(level)): at(level) for level in levels}),
                ],
                axis=1,
            )
        if layout == "periods":
            long = rows.drop(columns="round").melt(list(keys), var_name="statistic")
        date = "date" if "date" in keys else "target_date"
        index = [name for name in long if name not in (date, "value")]
        return long.pivot(index=index, columns=date, values="value").reset_index()

    def _actuals(self):
        if self.above == "observed" and self.choices["first row"] == 0:
            return None
        style = self._choose("style of actuals", *STYLES[self.frequency])
        self.facts.append(f"actuals name each week by its {style}")
        last = LAST if self.above else LAST + self._choose("outcomes", LATER, 2 if self.is_lone else LATER)
        releases = range(EARLIER - 1, last + 1) if self.vintages else [last]
        first = LAST + 1 if self.distraction == "actuals within the forecast" else 0
        periods, release_of = np.transpose(
            [(period, release) for release in releases for period in range(first, release + 1)]
        )
        dates = self._dates(periods, style, "date")
        rows = pd.DataFrame({**dates, "value": list(map(self.released, periods, release_of))})
        if self.vintages:
            in_period = self.periods[release_of] + 1
            days = in_period.start_time + pd.Timedelta(days=4)
            by_period = in_period.strftime("GDP%yQ%q" if self.frequency == "Q" else "GDP%yM%m")
            names = {"long": days.astype(str), "by day": days.strftime("GDP_%Y%m%d"), "by period": by_period}
            rows["vintage"] = names[self.vintages]
        if self.has_series:
            rows = pd.concat([rows.assign(area="South", value=rows["value"] / 2), rows.assign(area="North")])
        if self.vintages in ("by day", "by period"):
            rows = rows.pivot(
                index=[*dates, *["area"] * self.has_series], columns="vintage", values="value"
            ).reset_index()
        elif not self.vintages and style != "split" and self._choose("actuals across", False, False, True):
            rows = (
                rows.assign(unit="index")
                .pivot(index=["unit", *["area"] * self.has_series], columns="date", values="value")
                .reset_index()
            )
        elif "date" in rows:
            rows = rows.rename(columns={"date": self._choose("date of actuals", "date", "when")})
        path = self._saved(rows, self._choose("home of actuals", "csv", "csv", "frame"), "actuals")
        if isinstance(path, Path):
            path.write_text(
                path.read_text() + self._choose("note", "", "\nSource: us\n", "2031-02-01 14:30\n")
            )
        return path

    def _saved(self, table, home, name):
        if home == "frame":
            return table.reset_index(drop=True)
        path = self._folder / f"{name}.{home}"
        if home == "parquet":
            table.reset_index(drop=True).to_parquet(path)
        else:
            table.to_csv(path, index=False)
        return path
