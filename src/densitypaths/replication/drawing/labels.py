"""The labels that the figures and the report give to the scoring rules."""

from densitypaths.display.style import SCORE_NAMES

# The at-risk applications also score the upper tail.
AT_RISK_SCORE_NAMES = SCORE_NAMES | {"qs90": "QS(90%)"}
