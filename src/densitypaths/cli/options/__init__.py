"""The options of the commands, in a file for each purpose.

An option reaches `read_history`, `transform` or `evaluate` by its name: `--half-life` is `half_life`.
Nothing here imports numpy or pandas, so that `--help` is quick. Choices and defaults are therefore written out,
and tests/cli/test_options.py holds them to the library's.
"""

from densitypaths.cli.options.dependence import DEPENDENCE
from densitypaths.cli.options.layout import DISTRIBUTIONS, FILES
from densitypaths.cli.options.output import FIGURES, HUB, IN_AND_OUT, QUESTIONS, SAVING, sampling
from densitypaths.cli.options.series import BY, RUNNING, SELECT
from densitypaths.cli.options.target import TARGET
from densitypaths.cli.options.time import TIME

_READING = [*TIME, *DISTRIBUTIONS, *FILES]
_HISTORY = [*DEPENDENCE, *SELECT, *BY, *RUNNING, *_READING]

TRANSFORM = [
    *IN_AND_OUT,
    *SAVING,
    *TARGET,
    *QUESTIONS,
    *FIGURES,
    *_HISTORY,
    *sampling(65536, "Paths by each method."),
]
EVALUATE = [*IN_AND_OUT, *TARGET, *_HISTORY, *sampling(4096, "Paths by each method at each origin.")]
HUB_SAMPLES = [
    *HUB,
    *IN_AND_OUT,
    *DEPENDENCE,
    *SELECT,
    *RUNNING,
    *_READING,
    *sampling(None, "Paths for each series.  [default: 1000, or the nearest that the hub takes]"),
]
