"""The options of the commands, with one file for each purpose.

An option is passed to the argument of `read_history`, `transform` or `evaluate` that has its name, so that
`--half-life` becomes `half_life`. The lists below set the order of `--help`, with the most used options first.

Nothing here imports numpy or pandas, so that `--help` is quick. Choices and defaults are therefore written out,
and tests/cli/test_options.py checks them against the library's.
"""

from densitypaths.cli.options.dependence import DEPENDENCE
from densitypaths.cli.options.layout import DISTRIBUTIONS, FILES
from densitypaths.cli.options.output import FIGURES, HUB, IN_AND_OUT, QUESTIONS, SAVING, sampling
from densitypaths.cli.options.series import BY, RUNNING, SELECT
from densitypaths.cli.options.target import TARGET
from densitypaths.cli.options.time import ACTUALS, TIME

_READING = [*ACTUALS, *TIME, *FILES, *DISTRIBUTIONS]
_SERIES = [*BY, *SELECT, *RUNNING]

TRANSFORM = [
    *IN_AND_OUT,
    *SAVING,
    *TARGET,
    *QUESTIONS,
    *DEPENDENCE,
    *_READING,
    *_SERIES,
    *FIGURES,
    *sampling(65536, "The number of paths for each method."),
]
EVALUATE = [
    *IN_AND_OUT,
    *TARGET,
    *DEPENDENCE,
    *_READING,
    *_SERIES,
    *sampling(4096, "The number of paths for each method at each origin."),
]
HUB_SAMPLES = [
    *HUB,
    *IN_AND_OUT,
    *DEPENDENCE,
    *SELECT,
    *RUNNING,
    *_READING,
    *sampling(None, "The paths for each series.  [default: 1000, or the nearest number that the hub allows]"),
]
