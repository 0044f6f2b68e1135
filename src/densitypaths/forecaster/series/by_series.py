"""`BySeries`, which holds a value for each series, and the code that runs a job for each of them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any, Concatenate, Generic, NamedTuple, ParamSpec, TypeVar

import pandas as pd

from densitypaths.arguments import Spelling, argument, spelled_by, spelling_in_force
from densitypaths.errors import DensityPathsWarning, InputError, listed
from densitypaths.forecaster.remarks import Remark, as_remarks, caught_warnings
from densitypaths.forecaster.series.messages import warn_for_all_series
from densitypaths.forecaster.series.workers import Workers

Value = TypeVar("Value")
Result = TypeVar("Result")
Arguments = ParamSpec("Arguments")


@dataclass(frozen=True)
class RunOptions:
    """Whether a series that fails is skipped, and how many series run at once."""

    skip_failing: bool
    workers: Workers


class BySeries(Mapping[str, Value], Generic[Value]):
    """A read-only dictionary from the name of each series to its history or its result.

    `read_histories` makes one, and `apply` makes the next. A series is named by its label, or by its labels with
    " / " between them.

    Attributes
    ----------
    skipped : dict of str to str
        Each series that was left out at this step or an earlier one, and the error that stopped it.
    warnings : pandas.DataFrame
        Every warning so far, unmerged, in the columns series and message.

    Examples
    --------
    >>> import pandas as pd, densitypaths as dp
    >>> forecasts = pd.DataFrame(
    ...     {"area": ["north", "north", "south"], "origin": "2024Q4", "horizon": [1, 2, 1], "mean": 5, "sd": 1}
    ... )
    >>> histories = dp.read_histories(forecasts, by="area")
    >>> histories
    <BySeries: 2 series ('north', 'south')>
    >>> histories["north"].horizons.tolist()
    [1, 2]
    """

    def __init__(
        self,
        values: Mapping[str, Value],
        run_options: RunOptions,
        skipped: Mapping[str, str],
        remarks: list[Remark],
    ) -> None:
        self._values, self._run_options, self._remarks = dict(values), run_options, remarks
        self.skipped = dict(skipped)

    def __getitem__(self, series: str) -> Value:
        return self._values[series]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        skipped = f", and {len(self.skipped)} skipped" if self.skipped else ""
        return f"<BySeries: {len(self)} series ({listed(self, quoted=True)}){skipped}>"

    @property
    def warnings(self) -> pd.DataFrame:
        """Every warning so far, unmerged, in the columns series and message."""
        rows = [(remark.series, remark.message) for remark in self._remarks]
        return pd.DataFrame(rows, columns=["series", "message"])

    def apply(
        self,
        function: Callable[Concatenate[Value, Arguments], Result],
        /,
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> "BySeries[Result]":
        """Call a function on each series, with the `cores` and `skip_failing` that `read_histories` was given.

        An error names its series, and similar warnings are merged into one.

        Parameters
        ----------
        function : callable
            Takes one series' value first, as `transform` and `evaluate` take a history.
        *args, **kwargs
            Its other arguments, which are the same for all series.

        Returns
        -------
        BySeries
            What the function returned for each series.

        Examples
        --------
        >>> import pandas as pd, densitypaths as dp
        >>> forecasts = pd.DataFrame({"area": ["a", "b"], "origin": "2024Q4", "horizon": 1, "mean": [0, 1], "sd": 1})
        >>> results = dp.read_histories(forecasts, by="area").apply(dp.transform, "sum", ar1=0.5)
        >>> [round(float(result.probability(below=0)["copula"]), 2) for result in results.values()]
        [0.5, 0.16]
        """
        jobs = {series: partial(function, value, *args, **kwargs) for series, value in self.items()}
        return with_earlier_remarks(self, run_each(jobs, self._run_options))

    def table(self, name: str) -> pd.DataFrame:
        """Stack one of the results' tables for all the series.

        Parameters
        ----------
        name : str
            The attribute that holds the table, such as "quantiles" or "scores".

        Returns
        -------
        pandas.DataFrame
            The column series, then the table's named index levels and its columns.

        Examples
        --------
        >>> import pandas as pd, densitypaths as dp
        >>> forecasts = pd.DataFrame({"area": ["a", "b"], "origin": "2024Q4", "horizon": 1, "mean": [0, 1], "sd": 1})
        >>> results = dp.read_histories(forecasts, by="area").apply(dp.transform, "sum", ar1=0.5)
        >>> results.table("correlation")
          series  horizon    1
        0      a        1  1.0
        1      b        1  1.0
        """
        tables: dict[str, Any] = {series: getattr(value, name, None) for series, value in self.items()}
        if not all(isinstance(table, pd.DataFrame) for table in tables.values()):
            raise InputError(f"A {type(next(iter(self.values()))).__name__} has no table called {name!r}.")
        stacked = pd.concat(tables, names=["series"])
        return stacked.reset_index([level for level in stacked.index.names if level]).reset_index(drop=True)


def run_each(
    jobs: Mapping[str, Callable[[], Result]], run_options: RunOptions, here: bool = False
) -> BySeries[Result]:
    """Run each series' job, and merge their warnings. The outcome does not depend on the number of workers.

    With `here`, the jobs run in this process, which is faster for quick ones.
    """
    values: dict[str, Result] = {}
    failures: dict[str, str] = {}
    remarks: list[Remark] = []
    calls = [partial(_attempt, series, job, spelling_in_force()) for series, job in jobs.items()]
    with closing((Workers() if here else run_options.workers).run(calls)) as attempts:
        for series, attempt in zip(jobs, attempts, strict=True):
            if attempt.failure is None:
                values[series] = attempt.value
                remarks += attempt.remarks
            else:
                failures[series] = attempt.failure
            # Advise skipping only once some series has succeeded, since it would not help otherwise.
            if failures and values and not run_options.skip_failing:
                advice = f"To go on without the series that fail, use {argument('skip_failing', True)}."
                raise InputError(f"{_first_failure(failures)} {advice}")
    if not values:
        raise InputError(("Every series fails. " if len(jobs) > 1 else "") + _first_failure(failures))
    warn_for_all_series(remarks, len(values))
    skipped = [
        Remark(series, f"skipped. {error}", DensityPathsWarning, "series-skipped")
        for series, error in failures.items()
    ]
    warn_for_all_series(skipped, len(jobs))
    return BySeries(values, run_options, failures, remarks)


def with_earlier_remarks(earlier: BySeries[Any], later: BySeries[Result]) -> BySeries[Result]:
    """Return the later step's values, with the skipped series and the warnings of both steps."""
    return BySeries(
        later, later._run_options, earlier.skipped | later.skipped, earlier._remarks + later._remarks
    )


class _Attempt(NamedTuple):
    value: Any
    failure: str | None
    remarks: list[Remark]


def _attempt(series: str, job: Callable[[], Any], spelling: Spelling) -> _Attempt:
    """Run one job, and return its value or its error, with its warnings.

    This may be in another process, which would not show the warnings, and must be told how messages name arguments.
    """
    with spelled_by(spelling), caught_warnings() as caught:
        try:
            value = job()
        except InputError as error:
            return _Attempt(None, str(error), [])
    return _Attempt(value, None, list(dict.fromkeys(as_remarks(caught, series))))


def _first_failure(failures: Mapping[str, str]) -> str:
    series, error = next(iter(failures.items()))
    return f"Series {series!r}: {error}"
